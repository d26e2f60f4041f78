# @package _global_
# The padded bound, with capacity cuts alone.
defaults:
  - auto
  - override /separators@bound.separators: [capacity]
