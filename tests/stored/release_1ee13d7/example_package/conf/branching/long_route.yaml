long_route:
  margin: 0.02
