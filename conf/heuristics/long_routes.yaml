long_routes:
  moves_per_customer: 100  # in the first cycle
  distance_time_share: 0.1  # of time_limit, at most, for a cycle in search of the minimum distance
  hot: 1.3  # temperatures, in mean arc lengths
  cold: 0.02
