# @package _global_
# The window search without the exact-cover search.
defaults:
  - window
  - override /reductions: [pool_listing, reduced_cost]
