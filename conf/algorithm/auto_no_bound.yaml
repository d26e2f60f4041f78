# @package _global_
# Without the padded bound in the search for fairness.
defaults:
  - auto
  - override /bound: null
