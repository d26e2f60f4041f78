# @package _global_
# The window search without cuts.
defaults:
  - window
  - override /separators: []
