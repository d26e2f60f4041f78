short_anneal:
  moves_per_pair: 8  # of customers
  max_moves: 150000
  time_share: 0.1  # of the time left, at most
  hot: 0.5  # temperatures, in mean arc lengths
  cold: 0.01
