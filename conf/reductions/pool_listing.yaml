pool_listing:
  max_labels: 1000000
  first_gap: 0.025  # at first, it is tried only if the allowance is below this share of the distance
  open_factor: 4  # on that share, for a measure that is more than the range or the largest workload
