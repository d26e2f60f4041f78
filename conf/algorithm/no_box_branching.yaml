# @package _global_
# With range branching in place of the halving of boxes.
defaults:
  - cuts_lifting
  - override /branching: [range, detour, last_customer, arc]
