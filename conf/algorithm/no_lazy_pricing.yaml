# @package _global_
# Another name for cuts_lifting, which prices every LP to its optimum.
defaults:
  - cuts_lifting
