"""A component sees only the features that it declares, and a node changes nothing that nodes share."""

import pytest
from small_rounds import RandomRounds

import fairvrp_kit as fk
from fairvrp_kit.kit import Feature, Scope


@pytest.mark.parametrize(
    ("declared", "feature", "lacking"),
    [
        ({"scope": Scope.ANY}, "windows", None),
        ({"scope": Scope.ANY}, "pickups", "pickups"),
        ({"scope": Scope.ANY}, "max_stops", "max_stops"),
        ({"scope": Scope.ROUNDS}, "several_windows", "several windows at a stop"),
        ({"scope": Scope.ANY, "handles": Feature.PICKUPS}, "pickups", None),
        ({"handles": Feature.PICKUPS}, "windows", "time windows"),
    ],
)
def test_an_outside_component_is_left_out_of_what_it_does_not_handle(declared, feature, lacking):
    seen = []
    fk.register("heuristics", "onlooker")(type("Onlooker", (), declared | {"improve": lambda *_: seen.append(1)}))
    case = RandomRounds(6001, [feature], customers=6)
    result = fk.solve(case.stops, algorithm="window", overrides=["+start={onlooker: {}}"], **case.keys)
    assert result.objective == pytest.approx(case.optimum)
    assert bool(seen) == (lacking is None)
    notes = [note for note in result.notes if "onlooker" in note]
    assert notes == [f"start.onlooker is left out, since its scope does not include {lacking}."] * bool(lacking)


def test_shares_leave_the_minimum_distance_a_plain_problem():
    fleet = [{"name": "Ada", "share": 0.5, "capacity": 100}, {"name": "Van", "count": 2, "capacity": 100}]
    result = fk.solve("A-n13", fleet=fleet, min_distance="routes")  # which takes plain problems alone
    alike = fk.solve("A-n13", vehicles=3)
    assert (result.status, result.min_distance) == ("optimal", alike.min_distance)
    lightest, *others = alike.shortest_plan.workloads
    assert result.shortest_plan.workloads == sorted([2 * lightest, *others])
