"""What a route uses up as it goes. Each resource has one home here, and `route` puts them together.

A *use* is a row of whole numbers, in which each resource has its slots. A *front* is the use of a path from the
vehicle's start, and a *back* that of a path to its end. A step returns its *violation*: how far it takes the path
past the vehicle's limits. That is 0 for a step that can be driven.

A step may have a *choice*: which window to use, and whether to take the break. Labelling and `order` try them all.
Choice 0 takes the first open window and no break. Backs, and so the quick tests of the annealers, know only that one.
"""
