# @package _global_
# The paper's branch-price-and-cut, for the largest workload in place of the range.
defaults:
  - cuts_lifting
  - /heuristics@start: [hand_over]
  - override /objective: max
  - override /formulation: longest
  - override /branching: [long_route, last_customer, arc]
