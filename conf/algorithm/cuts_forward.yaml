# @package _global_
# Forward lifting only.
defaults:
  - cuts_lifting
  - override /separators: [capacity, tsp_forward]
