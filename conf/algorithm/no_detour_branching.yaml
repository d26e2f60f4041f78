# @package _global_
# Without branching on the arcs of detours.
defaults:
  - cuts_lifting
  - override /branching: [box, range, last_customer, arc]
