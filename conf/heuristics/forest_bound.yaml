forest_bound:
  min_customers: 64  # for fewer, the tree search gives a better bound
  steps: 200
  time_share: 0.015  # of time_limit, at most
