"""The nodes of a plan that is kept as linked lists.

Node c is customer c. After the customers, each route has a node for its depots, which closes it into a ring.
A segment is named by the node before it and its last node, so it is empty where the two are equal.
"""

from typing import NamedTuple

import numpy as np

OFF_ROUTE = -1
NO_HOME = -2
# An arc leaves a node at the place `origin`, and reaches it at `stop`. The two differ only for a route's own node.
# `leg` is the length of the arc to the following node. `home` is the vehicle whose regular it is.
# `partner` is the other stop of its pair, or 0. `reload` is the one on the way to it, counted from 1, or 0.
_LINKS = (
    "origin",
    "stop",
    "following",
    "preceding",
    "vehicle",
    "leg",
    "is_customer",
    "home",
    "partner",
    "is_dropoff",
    "reload",
)
NODE = np.dtype([(name, "i8") for name in _LINKS])


class Segment(NamedTuple):
    before: int
    last: int
    turned: bool
