# Heuristics only: the budget refers to the shortest plan that they find.
defaults:
  - /heuristics@start: [pyvrp, packing, ruin_recreate]
