# The padded LP goes first, and hands the boxes that it cannot close to the main tree.
defaults:
  - /formulation: padded
  - /pricing: [padded_tabu, padded_labelling]
  - /separators: [capacity]
  - /reductions: [padded_listing]
  - /branching: [hand_over]
  - _self_

cut_rounds: 5
separators: {capacity: {max_cuts: 50}}
min_customers: 46
max_customers: 250
min_room: 10  # with room for so many customers of average demand, it also goes first on fewer than min_customers
max_stops: 22  # on the average route
max_fitting: 70  # the most customers that one route may have room for
