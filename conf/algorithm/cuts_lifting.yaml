# @package _global_
# The paper's "Cuts + Lifting".
defaults:
  - override /formulation: last_customer
  - override /pricing: [ng_beam, ng_exact]
  - override /separators: [capacity, tsp_forward, tsp_backward]
  - override /branching: [range, detour, last_customer, arc]
  - override /heuristics: [restricted_master]

time_limit: 3600
