# @package _global_
# Without any branching on route lengths.
defaults:
  - cuts_lifting
  - override /branching: [detour, last_customer, arc]
