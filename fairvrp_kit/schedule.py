"""Every size threshold and time share that chooses a method, grouped by the decision, in the order of a run.

A name ends in its unit. `_OF_LIMIT` is a share of `time_limit`, and `_OF_REST` a share of the time that is left.
What only tunes one method stays with that method.

Those that a user can set have their values in `conf/`. A search's own are read at the end of this file:

    preview_customers, beside_customers     from where the heuristics of those slots run
    bound.min_customers, .max_customers,
         .min_room, .max_stops,
         .max_fitting                       where the bound tree goes first
    unaided_customers                       up to where a tree runs without it
    tree_time_share                         the tree's time, once there is a plan

The others are settings of a component, whose constructor reads them:

    pyvrp, forest_bound                     min_customers, time_share
    edge_cuts                               min_room, max_loads, max_customers, time_share
    ruin_recreate                           time_share, tree_share
    short_anneal                            time_share
    long_routes                             distance_time_share
    set_scan                                max_sets, past which sets are labelled and not listed
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from fairvrp_kit.valid import share, whole

# Before the search: how many vehicles drive, and which stops are served.

FLEET_SIZE_OF_LIMIT = 0.15  # for the shortest plan, which decides a fleet that is only an upper limit
BASELINE_REVIEW_OF_LIMIT = 0.1  # for the baseline's figures, which are only for comparison
SELECTION_OF_LIMIT = 0.3  # in all, as a rule
LONGEST_SELECTION_OF_LIMIT = 0.9  # while there is no valid selection, nothing can follow
EXACT_SELECTION_CUSTOMERS = 18  # its tables have a cell for every set of customers
EXACT_SELECTION_OF_LIMIT = 0.15  # if that is not enough, annealing takes over
FIRST_FILLING_OF_REST = 0.15  # a brief cycle settles a day on which every stop fits
FILLING_OF_REST = 0.8  # the stops that are served count for more than the vehicles that are spared
SHRINKING_OF_REST = 0.5  # for one try at doing without an optional vehicle

# The minimum distance: how much time it takes from the search for fairness.

OPTIONAL_MINIMUM_OF_LIMIT = 0.1  # for its heuristics or its proof, where no budget rests on it
MINIMUM_TURN_OF_REST = 0.1  # for each later turn, while it is unproved
LAST_MINIMUM_TURN_OF_LIMIT = 1 / 3  # it gets no turn with less left, since a new budget restarts the other search

# A plan that is fair enough ends the search for fairness, and heuristics find one far sooner than the tree.

ENOUGH_RESTARTS = 3
ENOUGH_RESTARTS_OF_LIMIT = 0.05

# Which heuristic looks for plans.

PYVRP_CUSTOMERS = 1500  # past this, annealing gains more in the time
PYVRP_ROUTE_STOPS = 30  # the same, on the route of the average customer
LINKED_ANNEALING_CUSTOMERS = 64  # for fewer, straight routes are cheap enough, and find the optimum about as soon
STRAIGHT_ANNEALING_ROUTE_STOPS = 300  # on longer routes one batch of moves takes seconds, and cannot be stopped
GIANT_ROUTE_STOPS = 1000  # in a short plan, a longer route gains more from its own local search than from annealing
LINKED_PREVIEW_SECONDS = 1.5  # the tours of long routes then take time too
REPAIR_OF_LIMIT = 0.25  # for one cycle in search of a first plan
LEVELLING_OF_CYCLE = 0.2  # annealing leaves the last differences between long routes

# Whether the tree search runs, and when it gives up.

FEW_SETS = 1_000_000  # as large as the average route: so many are priced faster than they are padded
SET_PRICING_CUSTOMERS = 315  # five words; past that, no window is closed in any reasonable time
STALLED_TREE_OF_REST = 1 / 3  # with time windows, a bound that is still zero by then will hardly move

# When a planner's search ends, if there is no `time_limit`.

PATIENCE_SECONDS = 3.0  # the least wait for a gain, and for a proof where the gap is small
PATIENCE_PER_CUSTOMER_SECONDS = 0.035  # a cycle of annealing gains only as it ends, and is longer on a large day
LAST_TRY_OF_PATIENCE = 0.5  # for the heuristics, after a tree that has stopped paying
GAIN_OF_VALUE = 0.002  # a plan that is better by less is no gain
GAIN_OF_GAP = 0.25  # nor is a bound that closes less
SMALL_GAP_OF_VALUE = 0.005

# What the other threads do meanwhile.

FIRST_CONCURRENT_TURN_MOVES = 400_000  # of the tree's work: a quick proof does without heuristics beside it
LATE_TREE_OF_REST = 0.25  # a tree that has a wide gap by then will hardly end, so a better plan is worth a thread
WIDE_GAP_OF_CUTOFF = 0.2  # what counts as wide there
PARALLEL_TOUR_STOPS = 25  # longer tours are worth handing to other threads

# Which method finds a route's shortest tour. Each takes up to so many stops.

LABELLING_ALONE_STOPS = 8  # under limits on the order, these need neither an order to beat nor tuned bounds
HELD_KARP_STOPS = 11  # past this, branch-and-bound is faster
QUICK_PROOF_STOPS = 40  # a proof costs little more than local search
ONE_TREE_STOPS = 60  # past this, the LP is faster
LOPSIDED_PROOF_STOPS = 150  # on a very asymmetric table local search is weak, and a few LPs usually give the proof
TOUR_PROOF_STOPS = 400  # a proof for more would not finish

# What is kept back for the end of a run.

TOUR_PROOFS_OF_REST = 0.25  # at most: heuristics only polish long tours
HOPELESS_TOUR_PROOFS_OF_REST = 10  # nothing is kept for proofs that would take longer
TIE_BREAK_OF_REST = 0.05  # in case no proof comes
SHORTENING_OF_REST = 0.3  # the same, for the shortest plan that is nearly as fair

# Advice on the budget that would even out a plan. It must not hold up the answer.

EVEN_BUDGET_OF_ELAPSED = 0.05  # as a rule
EVEN_BUDGET_SECONDS = 0.15  # at least, for a run that was quick
EVEN_BUDGET_OF_REST = 0.7  # at most, since the tie-break follows

# How a frontier shares its time among budgets.

FIRST_FRONTIER_POINTS = 10  # each budget gets the time left over the number of these that are still to come
LAST_FRONTIER_POINTS = 3  # or over this, so that there is always time for more
BUSY_POINT_OF_ALLOWED = 0.1  # a search that ended sooner did not lack time


def first_size_for(slot: str, config: Mapping[str, Any]) -> int:
    """The fewest customers for which the heuristics under `preview` or `beside` run."""
    key = f"{slot}_customers"
    return whole(key, config.get(key, 0), least=0)


def unaided_customers(config: Mapping[str, Any]) -> int | None:
    key = "unaided_customers"
    return whole(key, config[key], least=0) if key in config else None


def tree_of_rest(config: Mapping[str, Any]) -> float:
    return share("tree_time_share", config.get("tree_time_share"))


class BoundSizes(NamedTuple):
    """The problems on which the bound tree goes first."""

    min_customers: int
    max_customers: int
    min_room: int  # with room for so many customers of average demand, it also goes first below `min_customers`
    max_stops: int  # on the average route
    max_fitting: int  # the most customers that one route may have room for

    @classmethod
    def of(cls, bound: Mapping[str, Any]) -> Self:
        return cls(*(whole(f"bound.{key}", bound.get(key), least=0) for key in cls._fields))

    def hold(self, customers: int, vehicles: int, fitting: int, room: int) -> bool:
        has_long_routes = room >= self.min_room and math.comb(customers, math.ceil(customers / vehicles)) > FEW_SETS
        most = min(self.max_customers, self.max_stops * vehicles)
        is_needed = customers >= self.min_customers or has_long_routes
        return is_needed and customers <= most and fitting <= self.max_fitting
