# @package _global_
# The padded bound, with limited-memory cuts too.
defaults:
  - auto
  - override /separators@bound.separators: [capacity, limited_memory]
