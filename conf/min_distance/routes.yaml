# Branch-price-and-cut over ng-routes.
defaults:
  - /formulation: min_distance
  - /pricing: [ng_beam, ng_exact]
  - /separators: [capacity]
  - /branching: [arc]
  - /heuristics: [restricted_master]
  - _self_

cut_rounds: 20
time_share: 0.5
