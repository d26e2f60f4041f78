padded_tabu:
  starts: 80
  steps: 10
  min_routes: 5
