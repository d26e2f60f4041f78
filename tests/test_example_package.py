"""The manual's example package, used as an outsider would: installed, and found through its entry point."""

import ast
import json
import re
from pathlib import Path

import pytest
from command import run, stored
from example_package import EXAMPLE, install, python

import fairvrp_kit as fk
from fairvrp_kit import kit, testing

ROOT = Path(__file__).parents[1]
SOURCES = sorted((EXAMPLE / "fair_extras").glob("*.py"))

CHECK = """
import json, sys
from dataclasses import asdict
from fairvrp_kit.testing import check
print(json.dumps([asdict(check(config_dir="conf", **keys)) for keys in json.loads(sys.argv[1])]))
"""

PLANTED_CUT = """
from dataclasses import replace
from fair_extras.separator import OddSets
from fairvrp_kit import register
from fairvrp_kit.testing import check

@register("separators", "too_tight")
class TooTight(OddSets):
    def separate(self, search, node, relaxation):
        return [replace(cut, upper=cut.upper - 1) for cut in super().separate(search, node, relaxation)]

check(algorithm="window", separators={"too_tight": {"sizes": [3], "candidates": 12, "max_cuts": 10}})
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    install(tmp_path, monkeypatch)
    return tmp_path


def test_it_imports_public_names_alone():
    public = {module.__name__: set(module.__all__) for module in (fk, kit, testing)}
    imports = [
        node
        for file in SOURCES
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.Import | ast.ImportFrom) and "fairvrp_kit" in ast.unparse(node)
    ]
    assert imports
    for node in imports:
        assert {alias.name for alias in node.names} <= public[node.module]


@pytest.mark.slow
def test_it_passes_mypy():
    python("-m", "mypy", "--strict", *SOURCES, cwd=ROOT)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algorithm", "objective", "own"),
    [("my_window", "range", {"every_set", "odd_sets", "fit_box"}), ("min_max", "max", {"longest", "long_route"})],
)
def test_its_algorithms_reach_the_bundled_optimum(folder, algorithm, objective, own):
    run("--config-dir", "conf", "instance=R-n16", f"+algorithm={algorithm}", "output_dir=out", cwd=folder)
    result = stored(folder / "out")
    assert (result["status"], result["objective"]) == ("optimal", fk.solve("R-n16", objective=objective).objective)
    (search,) = (search for search in result["stats"]["searches"] if search["name"] == "fairness")
    assert own <= {part["name"] for part in search["components"] if part["yield"]}


@pytest.mark.slow
def test_its_measure_rule_and_backend_work_together(folder):
    words = "objective=pair_gaps", "rules=[same_vehicle]", "rules.same_vehicle.group=[3,5]", "backend=mip_model"
    run("--config-dir", "conf", "instance=R-n16", *words, "output_dir=out", cwd=folder)
    result = stored(folder / "out")
    workloads = [route["workload"] for route in result["routes"]]
    assert result["status"] == "optimal"
    assert 2 * result["objective"] == sum(abs(one - other) for one in workloads for other in workloads)
    assert any({3, 5} <= set(route["customers"]) for route in result["routes"])
    assert any(part["name"] == "mip_model" and part["calls"] for part in result["stats"]["searches"][0]["components"])


@pytest.mark.slow
def test_each_component_passes_the_check(folder):
    question = {"objective": "pair_gaps", "rules": ["same_vehicle"], "overrides": ["backend=mip_model"]}
    steering = ["branching=[strong_pair,box,pair]", "separators=[]", "node_selection=plunge"]
    configurations = [
        {"instances": 5, "algorithm": "my_window"},
        {"instances": 3, "algorithm": "min_max"},
        {"instances": 2, "algorithm": "window", **question},
        {"instances": 3, "algorithm": "window_no_cover", "overrides": steering, "seed": 2},
    ]
    reports = json.loads(python("-c", CHECK, json.dumps(configurations), cwd=folder).stdout)
    assert all(report["proved"] for report in reports)
    assert {name for report in reports for name, count in report["yields"].items() if count} >= {
        "pricing.every_set",
        "separators.odd_sets",
        "reductions.fit_box",
        "heuristics.hand_over",
        "formulation.longest",
        "branching.long_route",
        "branching.strong_pair",
        "node_selection.plunge",
    }


@pytest.mark.slow
def test_the_check_names_a_planted_invalid_cut(folder):
    message = python("-c", PLANTED_CUT, cwd=folder, status=1).stderr.splitlines()[-1]
    shown = re.search(r"separators.too_tight[^`]*", (EXAMPLE.parent / "extending" / "testing.md").read_text())[0]
    assert message.endswith(f"CheckFailed: {' '.join(shown.split())}")
