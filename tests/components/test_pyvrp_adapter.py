"""What PyVRP is told of a problem."""

import pytest

from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.components.heuristics.first_plans.pyvrp_adapter import Effort, short_routes
from fairvrp_kit.engine.clock import Clock

# Ann can take five stops and Bob two. What limits her does not limit him.
FLEETS = {
    "max_stops": ({"max_stops": 5, "capacity": 99}, {"capacity": 2}),
    "capacity": ({"capacity": 5}, {"capacity": 10**9, "max_stops": 2}),
}


@pytest.mark.parametrize("limit", FLEETS)
def test_a_vehicle_without_a_limit_leaves_the_others_theirs(limit):
    stops = [{"name": f"Shop {x}", "x": 100 + x, "y": x % 2, "demand": 1} for x in range(7)]
    fleet = [{"name": name} | van for name, van in zip(("Ann", "Bob"), FLEETS[limit], strict=True)]
    problem = request_from_keys("solve", [{"name": "Depot", "x": 0, "y": 0, "demand": 0}, *stops], fleet=fleet).problem
    routes = short_routes(problem, Effort(iterations=200, seconds=60, seed=0), Clock(60), whole_fleet=False)
    assert list(map(len, routes)) == [5, 2]
