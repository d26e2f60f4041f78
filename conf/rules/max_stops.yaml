max_stops:
  stops: 10
