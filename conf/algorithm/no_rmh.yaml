# @package _global_
# Without the restricted master heuristic.
defaults:
  - cuts_lifting
  - override /heuristics: []
