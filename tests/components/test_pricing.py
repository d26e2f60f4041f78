"""Pricing agrees with the master's rows, and no route is cheaper than the bound that it gives."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from brute_force import GEOMETRIES, random_case
from engine_parts import problem_of

from fairvrp_kit.engine.column_generation import ColumnGeneration
from fairvrp_kit.kit.routes import Routes

NEVER_HOPELESS = "formulation.window.hopeless_gap=1"


def every_route(case, shortest_only, one_direction):
    customers = range(1, len(case.demands))
    for size in range(1, len(customers) - case.vehicles + 2):
        for part in combinations(customers, size):
            load = sum(case.demands[stop] for stop in part)
            if sum(case.demands) - (case.vehicles - 1) * case.capacity <= load <= case.capacity:
                for order, length in case.orders(part).items():
                    wanted = length == case.shortest(part) or not shortest_only
                    if wanted and (order[0] <= order[-1] or not one_direction):
                        yield order


class Audit:
    """Stands in for a pricing stage, and checks each of its answers."""

    def __init__(self, stage, master, routes, tally):
        self.stage, self.master, self.routes, self.tally = stage, master, routes, tally
        self.supports = stage.supports

    def price(self, search, node, prices):
        priced = self.stage.price(search, node, prices)
        found = self.master.reduced_costs(priced.routes[node.allows(priced.routes)])
        assert prices.reduced_costs(self.routes) == pytest.approx(
            self.master.reduced_costs(self.routes), abs=1e-6 * search.unit
        )
        everything = self.master.reduced_costs(self.routes[node.allows(self.routes)])
        assert node.allows(priced.routes).all() or not self.stage.exact
        assert np.all(found < 0)
        if priced.least is not None:
            noise = 1e-7 * search.unit
            assert priced.least <= everything.min(initial=np.inf) + noise
            if len(found):
                assert priced.least == pytest.approx(found.min(), abs=noise)
                self.tally["compared"] += 1
                self.tally["with_cuts"] += bool(prices.arcs.any() or len(prices.set_prizes))
        return priced


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algorithm", "overrides", "shortest_only"),
    [
        ("cuts_lifting", ["~pricing.ng_beam"], False),
        ("cuts_lifting", ["~pricing.ng_beam", "pricing.ng_exact.neighbours=1"], False),
        ("tsp_pricing", [], True),
        ("window_no_filtering", ["reductions=[]", NEVER_HOPELESS], True),
        ("window_labelling", ["reductions=[]", NEVER_HOPELESS, "pricing.set_labelling.beam=100000"], True),
    ],
)
def test_priced_reduced_costs_are_those_of_the_masters_rows(algorithm, overrides, shortest_only, monkeypatch):
    tally = {"compared": 0, "with_cuts": 0}
    original = ColumnGeneration.__init__

    def audited(self, search, tree, *rest):
        original(self, search, tree, *rest)
        if search.problem.objective == "range":
            stages = [
                replace(part, component=Audit(part.component, self._master, routes, tally)) for part in tree.pricing
            ]
            self._tree = replace(tree, pricing=stages)

    monkeypatch.setattr(ColumnGeneration, "__init__", audited)
    for seed, geometry in enumerate(GEOMETRIES * 4):
        case = random_case(
            seed, 8, 3, geometry, percent=120 if seed < 5 else 102, zero_demands=seed % 3 == 0, spare=1.3
        )
        problem = problem_of(case)
        routes = Routes.of(problem, list(every_route(case, shortest_only, problem.symmetric)))
        assert case.solve(algorithm, overrides=overrides).objective == case.best_range()
    assert tally["compared"] > 20
    assert tally["with_cuts"] > 0
