"""What a problem may have beyond one depot, equal vehicles and one capacity."""

from enum import Flag, auto


class Feature(Flag):
    """A thing that a problem may have. A component lists those that it `handles`, and never sees any other."""

    WINDOWS = auto()
    """Deadlines at stops, depots or vehicles."""
    DEPOTS = auto()
    """More than one depot."""
    OPEN_ROUTES = auto()
    """Routes that end at their last customer."""
    UNLIKE_VEHICLES = auto()
    """Vehicles that differ in what they may drive."""
    SKILLS = auto()
    """Customers whom some vehicles may not serve."""
    CAPACITIES = auto()
    """More than one dimension of capacity."""
    SHARES = auto()
    """Shares, or work that is carried over. They change workloads, and forbid no route."""
    DURATION_TABLE = auto()
    """A `max_duration` on driving times that do not follow from the travel."""
    SEVERAL_WINDOWS = auto()
    """A stop with more than one time window."""
    PICKUPS = auto()
    """Goods that are collected, and ride to the route's end."""
    MAX_STOPS = auto()
    """A vehicle with a limit on its customers."""
    SHIFTS = auto()
    """Waiting and breaks that count as travel. A route's length is then more than the sum of its legs."""
    MAX_SHIFT = auto()
    """A limit on the time from leaving to finishing."""
    BREAKS = auto()
    """A vehicle with a break."""
    MAX_MOVES = auto()
    """A limit on how many of the vehicles' `regulars` the whole plan takes from them."""
    MAX_DISTANCE = auto()
    """A limit on a route's distance."""
    MAX_DRIVING = auto()
    """A limit on a route's driving time."""
    TRIPS = auto()
    """Vehicles that may reload. `Problem.capacity` is then that of all trips, and a route is longer than its legs."""
    RELEASES = auto()
    """Stops whose trip may not leave before some time."""
    PAIRS = auto()
    """Loads from one stop to another. A part of a route then need not be drivable."""
    SETUPS = auto()
    """Time before a service that depends on the stop before it."""
    PROFILES = auto()
    """Vehicles that differ in their legs or their service times. A route may then be longer than its legs."""


NO_FEATURES = Feature(0)
# All that `Scope.ROUNDS` and `Scope.ANY` stand for. It never grows.
FIRST_ROUNDS = (
    Feature.WINDOWS
    | Feature.DEPOTS
    | Feature.OPEN_ROUTES
    | Feature.UNLIKE_VEHICLES
    | Feature.SKILLS
    | Feature.CAPACITIES
    | Feature.SHARES
    | Feature.DURATION_TABLE
)
OF_THE_SHIFT = Feature.SHIFTS | Feature.MAX_SHIFT | Feature.BREAKS
MILEAGE = Feature.MAX_DISTANCE | Feature.MAX_DRIVING
BEYOND_LEGS = Feature.SHIFTS | Feature.TRIPS | Feature.PROFILES
# With none of these, a vehicle that can serve some customers at all can drive their shortest tour.
ON_THE_ORDER = Feature.WINDOWS | Feature.DURATION_TABLE | Feature.SEVERAL_WINDOWS | Feature.PICKUPS | OF_THE_SHIFT
ON_THE_ORDER |= MILEAGE | BEYOND_LEGS | Feature.RELEASES | Feature.PAIRS
# What is settled inside a route: a type of vehicle and a set of customers fix its travel and its workload.
# A component that meets routes only as such columns, or only through the resources, handles all of these.
WITHIN_ROUTES = FIRST_ROUNDS | ON_THE_ORDER | Feature.MAX_STOPS | Feature.SETUPS
ONE_BY_ONE = WITHIN_ROUTES & ~(Feature.PAIRS | Feature.TRIPS)  # for one that only moves single customers
# Moves are a sum over columns, and the master has a row for it.
ON_COLUMNS = WITHIN_ROUTES | Feature.MAX_MOVES

_WORDS = {
    Feature.WINDOWS: "time windows",
    Feature.DEPOTS: "several depots",
    Feature.CAPACITIES: "several capacities",
    Feature.SHARES: "share or carried",
    Feature.DURATION_TABLE: "max_duration with durations",
    Feature.SEVERAL_WINDOWS: "several windows at a stop",
    Feature.SHIFTS: "balance=shift with waiting",
    Feature.TRIPS: "max_trips",
    Feature.SETUPS: "setup",
    Feature.PROFILES: "vehicles of unlike speed",
}


def in_words(features: Feature) -> list[str]:
    return [_WORDS.get(feature) or _by_name(str(feature.name).lower()) for feature in features]


def _by_name(name: str) -> str:
    """A maximum goes by its key."""
    return name if name.startswith("max_") else name.replace("_", " ")
