# @package _global_
# The window search without listing every set, however few they are.
defaults:
  - window

pricing: {set_scan: {max_sets: 0}}
min_distance: {pricing: {set_scan: {max_sets: 0}}}
