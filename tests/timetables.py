"""Follows the `steps` of a route of `small_shifts`, and asserts that a driver could keep them."""

from itertools import pairwise

import pytest
from small_rounds import limit
from small_shifts import longest_stretch


def follow(case, vehicle, order, route):
    first, *_, last = steps = route.steps
    (_, end), (setting_off, *visits) = case.ends(vehicle), case.visits(vehicle, order)
    assert (first.type, last.type) == ("departure", "finish")
    assert max(case.leaves(vehicle), setting_off.release) <= first.end <= case.last_departure(vehicle)
    assert last.end <= case.last_finish(vehicle)
    assert (route.departure, route.finish, route.shift) == (first.end, last.end, pytest.approx(last.end - first.end))

    legs = list(pairwise([setting_off.row, *order, *[end] * (end is not None)]))
    driven = [(case.times[a][b], case.distances[a][b]) for a, b in legs]
    assert [(step.driving, step.distance) for step in steps if step.driving or step.distance] == [
        leg for leg in driven if any(leg)
    ]
    stretches, release, visits = [0], 0, iter(visits)
    for before, step in pairwise(steps):
        leaves = step.arrival - step.driving
        assert before.end <= leaves + 1e-9
        assert step.arrival <= step.start
        assert leaves >= release - 1e-9 or (step.type == "break" and not step.driving)
        stretches[-1] += step.driving
        if step.type == "break":
            assert step.end - step.start == pytest.approx(vehicle["break"])
            stretches.append(0)
        elif step is not last:
            visit = next(visits)
            work, release = visit.setup + visit.reloading + visit.service, visit.release
            assert step.type == ("stop" if visit.row in case.customers else "reload")
            assert any(opens <= step.start <= case.sooner(opens, closes) for opens, closes in case.windows[visit.row])
            assert step.setup == visit.setup
            assert step.end == pytest.approx(step.start + work)
            stretches[-1] += work
    assert next(visits, None) is None
    assert sum(stretches) == pytest.approx(route.duration)
    assert route.arrivals == [step.start for step in steps if step.type == "stop"]

    loads = [load for trip in case.trips(order) for load in case.loads(trip)]
    assert [step.load for step in steps[:-1] if step.type != "break"] == loads
    _check_breaks(case, vehicle, route, stretches)


def _check_breaks(case, vehicle, route, stretches):
    """They keep both rules, and without any one of them a rule is broken."""
    starts = [step.start for step in route.steps if step.type == "break"]
    assert route.break_start == next(iter(starts), None)
    assert route.shift == pytest.approx(route.duration + route.waiting + len(starts) * (vehicle.get("break") or 0))
    if not vehicle.get("break"):
        return

    def keeps_hours(starts):
        is_inside = ((vehicle["break earliest"] or 0) <= start <= limit(vehicle["break latest"]) for start in starts)
        return case.is_clear_of_hours(vehicle, route.departure, route.finish) or any(is_inside)

    assert max(stretches) <= longest_stretch(vehicle)
    assert keeps_hours(starts)
    for number, around in enumerate(pairwise(stretches)):
        assert sum(around) > longest_stretch(vehicle) or not keeps_hours(starts[:number] + starts[number + 1 :])
