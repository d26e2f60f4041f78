hand_over:
  # A box is handed over once its sides are below this share of the gap to the best plan...
  gap_share: 0.125
  # ...and below this share of its longest workload.
  narrow: 0.01
  # Once such a box has survived this far under the budget, padding loses too much, and `wide` is narrow enough.
  large_loss: 0.015
  wide: 0.05
