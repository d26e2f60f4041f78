highs:
  tolerance: 1.0e-9
