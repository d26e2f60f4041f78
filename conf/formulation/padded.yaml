padded:
  # A box whose LP is this share under the budget is split without further work...
  hopeless_gap: 0.02
  # ...unless its sides are below this share of its longest workload.
  narrow_box: 0.01
