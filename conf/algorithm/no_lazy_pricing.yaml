# @package _global_
# With every LP priced to its optimum.
defaults:
  - cuts_lifting

lazy_pricing: false
