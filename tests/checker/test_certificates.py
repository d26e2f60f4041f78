"""Each proof can be checked, and nothing false passes the check."""

import copy
import gzip
import json
import shutil
from dataclasses import replace
from itertools import combinations, permutations
from pathlib import Path

import numpy as np
import pytest
from brute_force import GEOMETRIES, random_case
from command import run, stored
from reference import needs_data, paper_file
from small_rounds import BALANCES, RandomRounds

import fairvrp_kit as fk
from fairvrp_kit.checker import claim, document, proof
from fairvrp_kit.checker.document import Malformed, Question
from fairvrp_kit.checker.proof import Unproved
from fairvrp_kit.checker.sets import all_sets, mask_of
from fairvrp_kit.components.branching.box import BoxBranching
from fairvrp_kit.components.branching.pair import PairBranching
from fairvrp_kit.components.pricing.set_scan import SetScan
from fairvrp_kit.components.separators.on_sets import SetCapacityCuts, SubsetRowCuts
from fairvrp_kit.model.generator import generate

FILE = "certificate.json.gz"
BARE = ["reductions=[]", "~min_distance.reductions", "~min_distance.start", "formulation.window.hopeless_gap=1"]
LABELLED = [f"{search}pricing.set_scan.max_sets=0" for search in ("", "min_distance.")]
ONLY_PAIRS = [*BARE, "branching=[pair]"]
WAYS = [], BARE, LABELLED, ONLY_PAIRS


def certified(folder, instance, overrides=(), **keys):
    result = fk.solve(instance, certify=True, output_dir=folder, report=False, overrides=overrides, **keys)
    return result, json.loads(gzip.decompress((folder / FILE).read_bytes()))


def keys_of(case):
    return {"vehicles": case.vehicles, "budget": "none" if case.percent is None else f"{case.percent}%"}


def passes(certificate, question=None):
    try:
        claim.check(question or Question(**certificate["question"]), certificate)
    except (Unproved, Malformed):
        return False
    return True


@pytest.mark.parametrize("geometry", GEOMETRIES)
def test_the_checker_lists_each_set_with_its_shortest_tour(geometry):
    case = random_case(1, 7, 2, geometry, zero_demands=True)
    question = Question(case.distances, case.demands, case.capacity, 2, [1] + [0] * 7, None, None, "range", None, None)
    least = sum(case.demands) - case.capacity
    parts = (part for size in range(1, 7) for part in combinations(range(1, 8), size))
    fitting = (part for part in parts if least <= sum(case.demands[stop] for stop in part) <= case.capacity)
    sets = all_sets(question)
    found = dict(zip(sets.masks.tolist(), sets.lengths.tolist(), strict=True))
    assert found == {mask_of(part): case.shortest(part) for part in fitting}


@pytest.mark.slow
@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize("overrides", WAYS, ids=["usual", "bare", "labelled", "pairs"])
def test_every_proof_passes(geometry, overrides, tmp_path):
    for seed in range(GEOMETRIES.index(geometry) % 2, 6, 2):
        percent, vehicles = (105, 100, 130, None, 99, 110)[seed], (3, 2, 4, 3, 3, 1)[(seed + len(overrides)) % 6]
        case = random_case(
            seed, 7 if overrides is ONLY_PAIRS else 8, vehicles, geometry, percent=percent, zero_demands=seed % 2
        )
        algorithm = "window" if overrides or seed % 2 else "auto"
        folder = tmp_path / str(seed)  # a run without a plan would leave an earlier one in force
        result, certificate = certified(folder, case.instance, overrides, algorithm=algorithm, **keys_of(case))
        assert certificate["objective"] == result.objective == case.best_range()
        verdict = fk.verify(case.instance, result, certificate=folder / FILE, **keys_of(case))
        assert (verdict.faults, verdict.claim) == ([], result.status)


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["range", "max"])
@pytest.mark.parametrize("balance", BALANCES)
def test_every_balance_is_covered_with_closed_roads_and_a_limit_on_duration(balance, objective, tmp_path):
    for seed in range(3):
        case = RandomRounds(seed, ["closed_legs"], customers=9)
        keys = {key: case.keys[key] for key in ("matrix", "speed")} | {"balance": balance, "objective": objective}
        keys |= {
            "vehicles": 3,
            "capacity": 24,
            "budget": ("120%", 10**4, "none")[seed],
            "max_duration": 250 + 50 * seed,
        }
        stops = [{key: stop.get(key) for key in ("name", "demand", "service")} for stop in case.stops]
        result, _ = certified(tmp_path, stops, **keys)
        assert fk.verify(stops, certificate=tmp_path, **keys).claim == result.status


@pytest.mark.parametrize(("demands", "vehicles"), [([6, 6, 6], 2), ([6, 6, 5, 5, 5], 3), ([1, 1], 3), ([9, 9, 9], 2)])
def test_that_there_is_no_plan_at_all_is_proved_too(demands, vehicles, tmp_path):
    instance = fk.Instance.from_coordinates([(stop, stop**2) for stop in range(len(demands) + 1)], [0, *demands], 10)
    result, _ = certified(tmp_path, instance, vehicles=vehicles)
    assert result.status == fk.verify(instance, tmp_path, certificate=tmp_path, vehicles=vehicles).claim == "infeasible"
    assert not fk.verify(instance, [[1], [2]], certificate=tmp_path, vehicles=vehicles)


@needs_data
@pytest.mark.parametrize("name", ["n20_k5_3", "n25_k5_17"])
def test_the_papers_cases_pass(name, tmp_path):
    result, _ = certified(tmp_path, paper_file(name), budget="110%")
    assert fk.verify(paper_file(name), result, certificate=tmp_path, budget="110%").claim == "optimal"


def falsified(certificate, case):
    """The same proofs, for each way of making the claim false with figures that agree."""
    budget, plans = case.budget(), []
    for split in case.splits():
        routes = [list(min(case.orders(part), key=case.orders(part).get)) for part in split]
        lengths = list(map(case.length, routes))
        plans.append((max(lengths) - min(lengths), sum(lengths), routes))
    value, _, routes = min(plan for plan in plans if plan[0] > certificate["objective"] and plan[1] <= budget)
    yield certificate | {"plan": routes, "objective": value}
    yield certificate | {"plan": None, "objective": None, "claim": "infeasible"}
    _, distance, routes = min((plan for plan in plans if plan[1] > case.min_distance()), key=lambda plan: plan[1])
    yield certificate | {"shortest_plan": routes, "min_distance": distance}
    nothing = dict.fromkeys(("shortest_plan", "min_distance", "plan", "objective"))
    yield certificate | nothing | {"claim": "infeasible"}
    for value, _, routes in sorted(plan for plan in plans if plan[0] < certificate["objective"])[-1:]:
        yield certificate | {"plan": routes, "objective": value}  # over the budget
    yield certificate | {"objective": certificate["objective"] - 1}


def places(part):
    """Each container in a proof, with each of its keys."""
    for key, value in part.items() if isinstance(part, dict) else enumerate(part):
        yield part, key
        if isinstance(value, dict | list):
            yield from places(value)


def damage(certificate, rng):
    steps = certificate[("no_better_plan", "no_shorter_plan")[rng.integers(2)]]
    spots = [(part, key) for part, key in places(steps) if isinstance(part, dict) or rng.random() < 0.2]
    for index in rng.choice(len(spots), min(len(spots), rng.integers(1, 6)), replace=False):
        part, key = spots[index]
        value = part[key]
        changes = [None, True, [], "subset_row", "capacity", 0, 1, 2, [0, 2**60], [1, 2], [1, 1], 2**60, -(2**60), 0.5]
        if type(value) is int:
            changes += 4 * [value + 1, value - 1, -value, 2 * value, value // 2, value + 2**40]
        elif isinstance(value, list):
            changes += 6 * [value[1:], value[:-1], value + value[:1]]
        elif isinstance(value, bool):
            changes += 20 * [not value]
        part[key] = changes[rng.integers(len(changes))]


@pytest.mark.slow
@pytest.mark.parametrize("overrides", WAYS, ids=["usual", "bare", "labelled", "pairs"])
def test_no_damage_makes_a_false_claim_pass(overrides, tmp_path):
    rng = np.random.default_rng(len(overrides))
    for seed in range(3):
        case = random_case(seed, 8, 3, GEOMETRIES[seed], percent=125, spare=1.4)
        _, certificate = certified(tmp_path, case.instance, overrides, algorithm="window", **keys_of(case))
        assert passes(certificate)
        for false in falsified(certificate, case):
            assert not passes(false)
            for _ in range(25):
                damaged = copy.deepcopy(false)
                damage(damaged, rng)
                assert not passes(damaged)


def step(parent=None, window=(0, 2**60), **others):
    usual = {"together": None, "apart": None, "bounds": [], "enumerate": False}
    return {"parent": parent, "window": list(window)} | usual | others


def bound(*cuts, vehicle=0, customers=(0,) * 8):
    keys = "reason", "customers", "hits", "dual"
    cuts = [dict(zip(keys, cut, strict=True)) for cut in cuts]
    return {"denominator": 1, "vehicle": vehicle, "customers": list(customers), "cuts": cuts}


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([], "no step of no_better_plan covers the window"),
        ([step()], "step 0 of no_better_plan leaves the window"),
        ([step(enumerate=True)], "step 0 of no_better_plan holds a better plan"),
        ([step(window=(0, 0), enumerate=True)], "no step"),
        ([step(), step(0, apart=[1, 2]), step(0, together=[1, 2])], r"step \d of no_better_plan leaves"),
        ([step(bounds=[bound(vehicle=10**9, customers=[10**9] * 8)])], "leaves"),
        ([step(bounds=[bound(("capacity", [1, 2], 2, 10**9))])], r"the cut on the customers \[1, 2\] in step 0"),
        ([step(bounds=[bound(("capacity", [1, 2, 3], 1, -(10**9)))])], "no reason that holds"),
        ([step(bounds=[bound(("subset_row", [1, 2, 3], 2, 10**9))])], "no reason that holds"),
        ([step(bounds=[bound(("subset_row", [1, 2, 3], 1, -(10**9)))])], "leaves"),
        ([step(bounds=[bound(("subset_row", [1, 1, 1], 2, -(10**9)))])], "bad customers"),
        ([step(bounds=[bound(customers=[2**60] * 8)])], "too large"),
        ([step(0)], "no earlier parent"),
        ([step(), *(step(number) for number in range(document.MOST_DEPTH))], "steps deep"),
    ],
)
def test_a_forged_proof_fails_at_a_named_step(steps, message, tmp_path):
    case = random_case(0, 8, 3, "euclidean", percent=125, spare=1.4)
    false = next(falsified(certified(tmp_path, case.instance, **keys_of(case))[1], case))
    with pytest.raises((Unproved, Malformed), match=message):
        claim.check(Question(**false["question"]), false | {"no_better_plan": steps})


def test_one_side_of_a_pair_proves_nothing(tmp_path):
    case = random_case(0, 8, 3, "euclidean", percent=125, spare=1.4)
    _, certificate = certified(tmp_path, case.instance, **keys_of(case))
    false = next(falsified(certificate, case))
    together = next(route for route in certificate["plan"] if len(route) > 1)[:2]
    apart = [route[0] for route in certificate["plan"]][:2]
    sides = [step(apart=together, enumerate=True), step(together=apart, enumerate=True)]
    assert not passes(false | {"no_better_plan": sides})
    assert not passes(certificate | {"no_better_plan": sides})
    assert passes(certificate | {"no_better_plan": [*sides, step(together=together[::-1], enumerate=True)]})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "method", "spoil"),
    [
        (SubsetRowCuts, "separate", lambda cuts: [replace(cut, upper=0) for cut in cuts]),
        (SetCapacityCuts, "separate", lambda cuts: [replace(cut, lower=cut.lower + 1) for cut in cuts]),
        (BoxBranching, "branch", lambda children: children and children[:1]),
        (PairBranching, "branch", lambda children: children and children[:1]),
        (SetScan, "price", lambda priced: priced._replace(least=0, routes=priced.routes[:1])),
    ],
)
def test_no_false_claim_of_a_faulty_search_passes(kind, method, spoil, tmp_path, monkeypatch):
    instances = [generate("paper", 12, seed, vehicles=4) for seed in range(12)]
    keys = {"algorithm": "window", "budget": "115%", "threads": 1}
    optima = [fk.solve(instance, **keys).objective for instance in instances]
    sound, false_claims = getattr(kind, method), 0

    def faulty(self, search, *rest):
        answer = sound(self, search, *rest)
        return spoil(answer) if search.problem.fairness else answer

    monkeypatch.setattr(kind, method, faulty)
    overrides = ["reductions=[]", "formulation.window.hopeless_gap=1", *["branching=[pair]"] * (kind is PairBranching)]
    for instance, optimum in zip(instances, optima, strict=True):
        result, certificate = certified(tmp_path, instance, overrides, **keys)
        if result.objective != optimum:
            false_claims += 1
            assert not passes(certificate)
    assert false_claims


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("proved")
    run("instance=A-n13", "budget=110%", "certify=true", "output_dir=out", cwd=folder)
    return folder


@pytest.mark.slow
def test_the_command_checks_the_claim_and_any_plan_against_it(proved):
    words = "task=verify", "instance=A-n13", f"certificate=out/{FILE}"
    assert "The certificate passes" in run(*words, "budget=110%", cwd=proved).stdout
    assert "differs from yours in budget_share" in run(*words, cwd=proved, status=1).stdout
    shortest = fk.solve("A-n13", budget="100%")
    assert shortest.objective > stored(proved / "out")["objective"]
    (fault,) = fk.verify("A-n13", shortest, certificate=proved / "out", budget="110%").faults
    assert "not optimal" in fault


@pytest.mark.parametrize(
    "keys", [{"capacity": 10**4}, {"vehicles": 5}, {"objective": "max"}, {"balance": "load"}, {"max_duration": 999}]
)
def test_a_certificate_for_another_question_fails(keys, proved):
    (fault,) = fk.verify("A-n13", certificate=proved / "out", budget="110%", **keys).faults
    assert "another question" in fault


@pytest.mark.parametrize(
    "spoil",
    [
        lambda packed: packed[:-20],
        lambda packed: packed[:40] + bytes(20) + packed[60:],
        lambda _: b"",
        lambda _: b"\xff\xfe{",
        lambda _: b'{"a":' * 10**5,
        lambda _: b'{"format_version": 1' + b"0" * 10**4 + b"}",
        lambda _: gzip.compress(b"{" + b" " * document.MOST_BYTES, compresslevel=1),
        lambda packed: gzip.decompress(packed).replace(b'"format_version":1', b'"format_version":2'),
        lambda packed: gzip.decompress(packed).replace(b'"vehicle":', b'"vehicle":NaN,"x":'),
    ],
)
def test_a_malformed_file_is_refused(spoil, proved, tmp_path):
    (tmp_path / "bad").write_bytes(spoil((proved / "out" / FILE).read_bytes()))
    with pytest.raises(fk.InputError, match="refused as a certificate"):
        fk.verify("A-n13", certificate=tmp_path / "bad", budget="110%")


def test_a_proof_past_the_limit_on_work_is_refused(proved, monkeypatch):
    monkeypatch.setattr(proof, "MOST_WORK", 10)
    with pytest.raises(fk.InputError, match="looks at a set"):
        fk.verify("A-n13", certificate=proved / "out", budget="110%")


@pytest.mark.parametrize(
    ("instance", "keys", "named"),
    [
        ("A-n13", {"objective": "std"}, "objective=std"),
        ("A-n13", {"algorithm": "cuts_lifting"}, "cuts_lifting"),
        ("A-n13", {"algorithm": "heuristic"}, "heuristic"),
        ("A-n13", {"min_distance": "routes"}, "min_distance"),
        ("A-n13", {"enough": 50}, "enough"),
        ("A-n13", {"vehicles": "auto"}, "choice of stops or vehicles"),
        ("A-n13", {"rules": {"max_stops": {"stops": 5}}}, "the rule max_stops"),
        ("A-n13", {"output_dir": None}, "Give output_dir"),
        ("wholesaler", {"fleet": "wholesaler_fleet", "speed": "25km/h"}, "windows"),
        (generate("paper", 50, 0), {}, "sets of customers"),
        (generate("paper", 70, 0), {}, "63 customers"),
    ],
)
def test_what_no_certificate_covers_is_refused_by_name(instance, keys, named, tmp_path):
    with pytest.raises(fk.InputError, match=named):
        fk.solve(instance, certify=True, **{"output_dir": tmp_path} | keys)
    assert not list(tmp_path.iterdir())


def test_a_run_without_a_proof_leaves_no_certificate_and_says_so(proved, tmp_path):
    folder = shutil.copytree(proved / "out", tmp_path / "out")
    result = fk.solve("A-n25", algorithm="window", certify=True, node_limit=0, output_dir=folder, report=False)
    assert result.status == "feasible"
    assert any("no certificate" in note for note in result.notes)
    assert not (folder / FILE).exists()


def test_the_manuals_example_passes_and_needs_its_bound():
    page = (Path(__file__).parents[2] / "docs/reference/certificates.md").read_text()
    certificate = json.loads(page.split("```json")[1].split("```")[0])
    assert passes(certificate)
    certificate["no_shorter_plan"][0]["bounds"] = []
    assert not passes(certificate)


def test_a_stored_certificate_still_passes():
    file = Path(__file__).parents[1] / "stored" / "certificate_1" / FILE
    verdict = fk.verify("A-n25", certificate=file)
    assert (verdict.claim, verdict.objective) == ("optimal", 109)


ROW = [[10 * abs(a - b) for b in range(6)] for a in range(6)]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"claim": "infeasible"}, "one of infeasible must have none"),
        ({"min_distance": 7}, "not the stated 7"),
        ({"plan": [[1, 2], [3, 4]]}, "does not serve each customer once"),
        ({"plan": [[1, 2, 3, 4], [5]]}, "no plan can have the route"),
        ({"plan": [[1, 2], [4, 3, 5]]}, "is not a shortest tour"),
    ],
)
def test_a_certificates_own_plans_are_checked(changes, message, tmp_path):
    _, certificate = certified(tmp_path, fk.Instance.from_matrix(ROW, [0, 1, 1, 1, 1, 1], 3), vehicles=2)
    with pytest.raises(Unproved, match=message):
        claim.check(Question(**certificate["question"]), certificate | changes)


def test_no_time_limit_lets_a_plan_with_a_detour_pass(tmp_path):
    # Every stop counts the same, so a detour leaves the objective as it is.
    keys = {"vehicles": 3, "balance": "stops", "budget": "none"}
    result, _ = certified(tmp_path, "A-n13", **keys)
    routes = [list(route.customers) for route in result.routes]
    checks = {"certificate": tmp_path, "time_limit": 1e-9, **keys}
    assert fk.verify("A-n13", routes, **checks).claim == "optimal"

    distances = fk.read("A-n13").distances
    routes[0] = max(permutations(routes[0]), key=lambda order: distances[[0, *order], [*order, 0]].sum())
    verdict = fk.verify("A-n13", routes, **checks)
    assert verdict.claim is None
    assert "route 1 is not TSP-optimal" in verdict.faults[0]
