# @package _global_
# Good plans at any size, without a proof. It runs until time_limit.
defaults:
  - /heuristics@preview: [split, insertion, short_anneal]
  - /heuristics@finish: [long_routes, ruin_recreate]

min_distance:
  tree_time_share: 0.25
