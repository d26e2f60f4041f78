range:
  factors: [0.975, 0.99, 0.995]
  min_weight: 0.025
