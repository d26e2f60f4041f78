# Heuristics only: the budget refers to the shortest plan that they find.
defaults:
  - /heuristics@preview: [savings, packing, short_anneal]
  - /heuristics@start: [pyvrp, packing, ruin_recreate]
  - /heuristics@finish: [pyvrp, ruin_recreate]
  - _self_

preview_customers: 46
