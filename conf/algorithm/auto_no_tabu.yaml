# @package _global_
# The padded bound, priced by labelling alone.
defaults:
  - auto
  - override /pricing@bound.pricing: [padded_labelling]
