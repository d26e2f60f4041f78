# @package _global_
# The window search without reduced-cost filtering.
defaults:
  - window
  - override /reductions: [exact_cover]
