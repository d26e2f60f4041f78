# @package _global_
# Without rounded capacity cuts.
defaults:
  - cuts_lifting
  - override /separators: [tsp_forward, tsp_backward]
