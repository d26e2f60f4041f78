# @package _global_
# Without range branching.
defaults:
  - cuts_lifting
  - override /branching: [last_customer, arc]
