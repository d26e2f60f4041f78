set_capacity:
  min_violation: 0.05
  max_cuts: 15
