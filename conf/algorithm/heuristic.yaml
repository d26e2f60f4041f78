# @package _global_
# Good plans at any size, without a proof. It runs until time_limit.
defaults:
  - /heuristics@preview: [short_anneal]
  - /heuristics@finish: [ruin_recreate, recombine]

min_distance:
  tree_time_share: 0.25
