# @package _global_
# TSP-optimality is enforced inside pricing, not by cuts.
defaults:
  - cuts_lifting
  - override /pricing: [tsp_labelling]
  - override /separators: [capacity]
