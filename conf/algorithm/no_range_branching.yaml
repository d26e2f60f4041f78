# @package _global_
# Without range branching.
defaults:
  - cuts_lifting
  - override /branching: [detour, last_customer, arc]
