"""The bundled components pass `testing.check`, and each kind of planted fault is caught and named."""

import math
from dataclasses import replace

import pytest

import fairvrp_kit as fk
from fairvrp_kit.components.branching.pair import PairBranching
from fairvrp_kit.components.formulations.min_distance import MinDistance
from fairvrp_kit.components.formulations.window import WindowFormulation
from fairvrp_kit.components.objective.range import Range
from fairvrp_kit.components.pricing.set_scan import SetScan
from fairvrp_kit.components.reductions.reduced_cost import ReducedCostFilter
from fairvrp_kit.components.separators.on_sets import SubsetRowCuts
from fairvrp_kit.components.separators.tsp import ForwardLiftedCuts
from fairvrp_kit.engine.tree_search import TreeSearch
from fairvrp_kit.kit.registry import REGISTRY
from fairvrp_kit.testing import CheckFailed, check


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "exercised"),
    [
        ({}, "pricing.set_scan separators.set_capacity separators.subset_row reductions.exact_cover"),
        ({"algorithm": "window_labelling"}, "pricing.set_labelling pricing.set_search reductions.pool_listing"),
        ({"algorithm": "window_no_cuts", "reductions": None}, "branching.pair"),
        ({"objective": "max"}, "formulation.window"),
        ({"balance": "load", "rules": {"max_stops": {"stops": 4}}}, "formulation.window"),
        ({"algorithm": "cuts_lifting"}, "separators.tsp_forward separators.tsp_backward branching.detour"),
        ({"algorithm": "tsp_pricing", "min_distance": "routes"}, "pricing.tsp_labelling separators.capacity"),
    ],
)
def test_the_bundled_components_pass(keys, exercised):
    report = check(18, **keys)
    assert report.proved > 9
    assert all(report.yields[name] for name in exercised.split())


def tighter_cuts(cuts, *_):
    return [replace(cut, upper=cut.upper - 1) for cut in cuts]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "method", "spoil", "algorithm", "message"),
    [
        (SubsetRowCuts, "separate", tighter_cuts, "window", r"separators\.subset_row gave a cut, 'at most 0 routes"),
        (ForwardLiftedCuts, "separate", tighter_cuts, "cuts_forward", r"separators\.tsp_forward gave a cut"),
        (
            PairBranching,
            "branch",
            lambda children, *_: children[:1],
            "window_no_cuts",
            r"branching\.pair made no child",
        ),
        (ReducedCostFilter, "reduce", lambda *_: None, "window", r"reductions\.reduced_cost closed a node"),
        (
            SetScan,
            "price",
            lambda priced, *_: priced._replace(least=0),
            "window",
            r"pricing\.set_scan gave the bound 0",
        ),
        (
            MinDistance,
            "node_bound",
            lambda bound, *_: bound + 99,
            "window",
            r"formulation\.min_distance gave the bound",
        ),
        (WindowFormulation, "ceiling", lambda most, *_: most // 2, "window", r"formulation\.window closed a node"),
        (Range, "bound", lambda bound, *_: bound + 1, "window", r"objective\.range has the value"),
    ],
)
def test_a_planted_fault_is_named(kind, method, spoil, algorithm, message, monkeypatch):
    sound = getattr(kind, method)
    monkeypatch.setattr(kind, method, lambda *arguments: spoil(sound(*arguments)))
    with pytest.raises(CheckFailed, match=message) as failure:
        check(algorithm=algorithm)
    assert isinstance(failure.value.instance, fk.Instance)


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (lambda search, node: search.rule_out(node.box.window), "rule_out closed a node that holds"),
        (lambda search, node: search.raise_bound(search.cutoff), "raise_bound gave the bound"),
    ],
)
def test_a_false_claim_is_caught_by_its_step(claim, message, monkeypatch):
    monkeypatch.setattr(ReducedCostFilter, "reduce", lambda _self, search, node, _: claim(search, node) or node)
    with pytest.raises(CheckFailed, match=message):
        check(algorithm="window")


def test_a_false_proof_that_no_step_shows_is_caught_by_the_answer(monkeypatch):
    monkeypatch.setattr(TreeSearch, "explore", lambda tree: tree._search.known.raise_bound(math.inf))
    with pytest.raises(CheckFailed, match=r"is \d+, but the run"):
        check(algorithm="window")


@pytest.fixture
def own(monkeypatch):
    """Registers a class for this test alone, and gives its name."""

    def register(family, kind):
        monkeypatch.setitem(REGISTRY[family], "mine", kind)
        return "mine"

    return register


class SkipsTheMiddle:
    def branch(self, search, node, relaxation):
        box = node.box
        middle = (box.longest_min + box.longest_max) // 2
        halves = box._replace(longest_max=middle - 1), box._replace(longest_min=middle + 1)
        return [replace(node, box=half) for half in halves] if box.sides[1] > 1 else None


@pytest.mark.slow
def test_a_rule_that_loses_the_middle_is_caught_though_others_go_before_it(own):
    with pytest.raises(CheckFailed, match=r"branching\.mine made no child that holds"):
        check(algorithm="window", branching={"box": {"narrow": 0.05}, "pair": {}, own("branching", SkipsTheMiddle): {}})


def test_a_component_that_hardly_acted_is_named(own):
    class Idle:
        def branch(self, search, node, relaxation):
            return None

    with pytest.warns(UserWarning, match=r"branching\.mine hardly acted"):
        check(2, algorithm="window", branching={own("branching", Idle): {}, "pair": {}})


@pytest.mark.parametrize(
    ("declared", "value", "word"),
    [
        ({"degree": 2}, lambda w: w[-1] - w[0], "degree"),
        ({"degree": 1}, lambda w: w[-1] - w[0] + 1, "degree"),
        ({"favours_even": True}, lambda w: w[1] - w[0], "favours_even"),
        ({"route_costs": lambda _, w, profile: w * 1.0}, lambda w: w[-1], "route_costs"),
    ],
)
def test_a_false_declaration_of_a_measure_is_named(declared, value, word, own):
    measure = type("Measure", (), {"value": staticmethod(value), **declared})
    with pytest.raises(CheckFailed, match=f"which its {word} contradicts"):
        check(4, objective=own("objective", measure))


def test_a_false_bound_from_a_heuristic_is_caught_by_its_step(own):
    class Boastful:
        def improve(self, search, node):
            search.raise_bound(search.cutoff)

    with pytest.raises(CheckFailed, match="raise_bound gave the bound"):
        check(algorithm="window", start={own("heuristics", Boastful): {}})


def test_a_check_does_the_same_work_every_time_and_forces_labelling_and_the_bound():
    first = check(5, seed=1)
    assert first.yields["pricing.set_labelling"]
    assert first.yields["bound.pricing.padded_labelling"]
    assert check(3, algorithm="heuristic") == check(3, algorithm="heuristic")


def test_an_instance_too_large_for_brute_force_is_refused():
    with pytest.raises(fk.InputError, match="at most 11 customers"):
        check([fk.read("A-n25")])
