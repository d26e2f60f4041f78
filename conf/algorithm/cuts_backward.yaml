# @package _global_
# Backward lifting only.
defaults:
  - cuts_lifting
  - override /separators: [capacity, tsp_backward]
