"""A file for each limit on a route. Its resource in the kernels, and its check, are kept apart from it."""

from fairvrp_kit.limits.breaks import Breaks
from fairvrp_kit.limits.capacity import Capacity
from fairvrp_kit.limits.hours import WorkingHours
from fairvrp_kit.limits.max_distance import MaxDistance
from fairvrp_kit.limits.max_driving import MaxDriving
from fairvrp_kit.limits.max_duration import MaxDuration
from fairvrp_kit.limits.max_shift import MaxShift
from fairvrp_kit.limits.max_stops import MaxStops
from fairvrp_kit.limits.pairs import PairedLoads
from fairvrp_kit.limits.pickups import Pickups
from fairvrp_kit.limits.releases import Releases
from fairvrp_kit.limits.several_windows import SeveralWindows
from fairvrp_kit.limits.skills import Skills
from fairvrp_kit.limits.trips import Trips
from fairvrp_kit.limits.windows import Windows
from fairvrp_kit.problem.limit import Limit

# Of those that keep a stop from every vehicle, the first is named as the cause.
LIMITS: tuple[Limit, ...] = (
    Skills(),
    Capacity(),
    Pickups(),
    PairedLoads(),
    Windows(),
    SeveralWindows(),
    WorkingHours(),
    Releases(),
    MaxDuration(),
    MaxShift(),
    MaxDistance(),
    MaxDriving(),
    MaxStops(),
    Breaks(),
    Trips(),
)
FLEET_KEYS = tuple(limit.key for limit in LIMITS if limit.key)
