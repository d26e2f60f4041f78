# @package _global_
# The padded bound, without pools from its duals.
defaults:
  - auto
  - override /reductions@bound.reductions: []
