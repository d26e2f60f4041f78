limited_memory:
  min_violation: 0.05
  max_cuts: 30
  per_customer: 3  # the most new cuts that one customer is in
  max_binding: 100
  max_gap: 0.015  # there are none while the LP is further than this share under the budget
