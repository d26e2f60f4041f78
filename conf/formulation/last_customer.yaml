last_customer:
  thrift: 0.06  # the share of the mean workload that the bound may lose, for the LP to prefer short plans
