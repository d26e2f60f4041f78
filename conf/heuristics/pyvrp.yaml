pyvrp:
  min_customers: 32  # below this, packing and ruin_recreate are done before PyVRP has loaded
  iterations_per_customer: 20
  time_share: 0.15  # of time_limit, at most
