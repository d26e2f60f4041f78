mip_model:
  solver: HIGHS
