"""What a route uses up as it goes. Each resource has one home here, and `route` puts them together.

A *use* is a row of whole numbers, in which each resource has its slots. A *front* is the use of a path from the
vehicle's start, and a *back* that of a path to its end.

An exact step has a *choice*: which window to use, and by which *way* to get there, with which breaks and reload.
Labelling and `order` try them all. The annealers' quick steps take the first open window and never rest. They return
a *violation*: how far the step takes the path past its limits. They reload only where they are told to. Without
`knows_trips` nobody tells them, so they hold the vehicle only to what any reloads would allow.
"""
