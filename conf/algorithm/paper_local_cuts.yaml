# @package _global_
# The paper's recipe without a cut pool: a node only inherits the cuts that bind at its parent.
defaults:
  - paper

cut_pool: false
