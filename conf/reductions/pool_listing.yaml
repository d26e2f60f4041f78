pool_listing:
  max_labels: 1000000
  first_gap: 0.025  # at first, it is tried only if the allowance is below this share of the distance
