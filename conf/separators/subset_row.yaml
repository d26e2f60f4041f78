subset_row:
  min_violation: 0.05
  max_cuts: 25
