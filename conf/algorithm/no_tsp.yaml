# @package _global_
# Without TSP-optimality: routes may be padded with detours.
defaults:
  - cuts_lifting
  - override /separators: [capacity]

detours: in_plan
