odd_sets:
  sizes: [3, 5]
  candidates: 12  # the customers from whom the sets are drawn
  max_cuts: 10
