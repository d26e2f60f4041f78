# @package _global_
# With the paper's branching rules alone.
defaults:
  - cuts_lifting
  - override /branching: [range, last_customer, arc]
