# @package _global_
# Without the padded bound.
defaults:
  - auto
  - override /bound: null

# The main tree is tried wherever the bound would have been.
unaided_customers: 250
min_distance: {unaided_customers: 250}
tie_break: {unaided_customers: 250}
