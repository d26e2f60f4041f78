# @package _global_
# Without the padded bound.
defaults:
  - auto
  - override /bound: null
