# @package _global_
# The paper's "Cuts + Lifting" as published: its branching rules, every cut kept, and separation until none is found.
defaults:
  - cuts_lifting
  - override /branching: [range, last_customer, arc]

formulation: {last_customer: {thrift: 0}}
cut_rounds: 1000000
tighten_boxes: false
