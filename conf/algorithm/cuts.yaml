# @package _global_
# The paper's "Cuts": TSP-optimality cuts without lifting.
defaults:
  - cuts_lifting
  - override /separators: [capacity, tsp_path]
