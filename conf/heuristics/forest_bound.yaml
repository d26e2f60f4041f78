forest_bound:
  min_customers: 46  # for fewer, the tree search soon gives a better bound
  steps: 200
  time_share: 0.015  # of time_limit, at most
