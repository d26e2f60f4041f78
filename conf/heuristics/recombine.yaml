recombine:
  max_routes: 4000
