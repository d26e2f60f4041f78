# @package _global_
# The paper's recipe with our branching on the arcs of detours.
defaults:
  - paper
  - override /branching: [range, detour, last_customer, arc]
