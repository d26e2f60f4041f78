# Set partitioning, with the parts of the window search.
defaults:
  - /formulation: min_distance
  - /pricing: [set_scan, set_search, set_labelling, round_labelling]
  - /separators: [set_capacity, subset_row]
  - /reductions: [pool_listing, reduced_cost, exact_cover]
  - /branching: [vehicle_type, pair]
  - /heuristics@preview: [savings, insertion, packing, split, short_anneal]
  - /heuristics@start: [forest_bound, pyvrp, insertion, packing, edge_cuts, long_routes, ruin_recreate]
  - /heuristics@finish: [pyvrp, long_routes, ruin_recreate]
  - _self_

unaided_customers: 63
cut_rounds: 5
tree_time_share: 0.5
preview_customers: 46
