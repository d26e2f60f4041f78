edge_cuts:
  min_room: 12  # customers of average demand in one vehicle; for shorter routes, pricing is faster
  max_loads: 4  # the most vehicles that the demand may fill; with more, capacity cuts leave too wide a gap
  max_customers: 200
  time_share: 0.15  # of time_limit, at most
