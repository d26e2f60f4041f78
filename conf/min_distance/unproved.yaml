# Heuristics only: the budget refers to the shortest plan that they find.
defaults:
  - /heuristics@preview: [savings, insertion, packing, split, short_anneal]
  - /heuristics@start: [forest_bound, pyvrp, insertion, packing, long_routes, ruin_recreate]
  - /heuristics@finish: [pyvrp, long_routes, ruin_recreate]
  - _self_

preview_customers: 46
