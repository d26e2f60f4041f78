box:
  narrow: 0.05  # a box is narrow once its sides are below this share of its longest workload
