# Branch-price-and-cut over ng-routes.
defaults:
  - /formulation: min_distance
  - /pricing: [ng_beam, ng_exact]
  - /separators: [capacity]
  - /branching: [arc]
  - /heuristics: [restricted_master]
  - /heuristics@preview: [savings, insertion, packing, split, short_anneal]
  - /heuristics@start: [forest_bound, pyvrp, insertion, packing, edge_cuts, long_routes, ruin_recreate]
  - /heuristics@finish: [pyvrp, long_routes, ruin_recreate]
  - _self_

cut_rounds: 20
tree_time_share: 0.5
preview_customers: 46
