last_customer:
  local_constants: true  # take the big-M constants from the node's box, not from the budget
