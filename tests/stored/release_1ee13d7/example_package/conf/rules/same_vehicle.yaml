same_vehicle:
  group: [1, 2]
