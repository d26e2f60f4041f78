# @package _global_
# The window search, with parts of our own among the bundled ones.
defaults:
  - override /formulation: window
  - override /pricing: [every_set]
  - override /separators: [set_capacity, odd_sets]
  - override /reductions: [reduced_cost, fit_box]
  - override /branching: [box, pair]
  - override /heuristics: [hand_over]

cut_rounds: 3
separators:
  odd_sets:
    max_cuts: 5
