ruin_recreate:
  moves: 600  # in the first cycle, for up to 20 customers
  doubling: 3.5  # each so many more customers double that
  max_moves: null  # in the first cycle, whatever the size
  time_share: 0.1  # of time_limit, at most, for the first cycle
  tree_share: 0.1  # of the work, when it runs between the nodes of a tree
  hot: 0.5  # temperatures, in mean arc lengths
  cold: 0.01
