# @package _global_
# The padded bound, with capacity cuts alone.
defaults:
  - auto

bound: {separators: {limited_memory: {max_gap: 1e-12}}}
