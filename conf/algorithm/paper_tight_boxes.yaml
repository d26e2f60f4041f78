# @package _global_
# The paper's recipe, with route lengths also limited by the budget and the best plan.
defaults:
  - paper

tighten_boxes: true
