# @package _global_
# A brief heuristic, then the window search where it fits, and the heuristic again if no proof comes.
defaults:
  - window
  - /heuristics@preview: [short_anneal]
  - /heuristics@start: [ruin_recreate]
  - /heuristics@finish: [ruin_recreate, recombine]
  - override /heuristics: [ruin_recreate]
  - override /tie_break: window

tree_time_share: 0.95
