# @package _global_
# Without the heuristic beside the tree.
defaults:
  - auto
  - override /heuristics@beside: []

beside: null
