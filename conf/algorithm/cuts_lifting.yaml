# @package _global_
# The paper's "Cuts + Lifting", with our branching rules. `paper` is the recipe as published.
defaults:
  - override /formulation: last_customer
  - override /pricing: [ng_beam, ng_exact]
  - override /separators: [capacity, tsp_forward, tsp_backward]
  - override /branching: [box, detour, range, last_customer, arc]
  - override /heuristics: [restricted_master]

cut_pool: true
cut_rounds: 20
time_limit: 3600
usual_limit: budget
