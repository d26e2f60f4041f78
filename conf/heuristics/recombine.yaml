recombine:
  max_routes: 2000
