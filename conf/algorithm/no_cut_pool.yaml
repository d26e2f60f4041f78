# @package _global_
# Without the cut pool.
defaults:
  - cuts_lifting

cut_pool: false
