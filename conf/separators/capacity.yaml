capacity:
  min_violation: 0.01
  max_cuts: 20
