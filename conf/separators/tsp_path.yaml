tsp_path:
  min_violation: 0.01
  max_cuts: 20
  max_inner_stops: 12
