"""What a route uses up as it goes. Each resource has one home here, and `route` puts them together.

A *use* is a row of whole numbers, in which each resource has its slots. A *front* is the use of a path from the
vehicle's start, and a *back* that of a path to its end.

An exact step has a *choice*: which window to use, and by which *way* to get there, with which breaks and reload.
Labelling and `order` try them all. The annealers' quick steps have none. They take the first open window, never
rest or reload, and return a *violation*: how far the step takes the path past what any choices could allow.
"""
