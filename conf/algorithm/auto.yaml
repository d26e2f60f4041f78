# @package _global_
# A brief heuristic, then the window search where it fits, and the heuristic again if no proof comes.
defaults:
  - window
  - /heuristics@preview: [split, short_anneal]
  - /heuristics@start: [long_routes, ruin_recreate]
  - /heuristics@finish: [long_routes, ruin_recreate, recombine]
  - override /heuristics: [ruin_recreate]
  - override /tie_break: window

tree_time_share: 0.95
