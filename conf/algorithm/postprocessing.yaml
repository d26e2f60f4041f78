# @package _global_
# The paper's "Postprocessing": search with detours allowed, then straighten the best plan.
defaults:
  - cuts_lifting
  - /heuristics@finish: [held_karp]
  - override /separators: [capacity]

detours: in_search
