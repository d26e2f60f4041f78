"""The commands and code in the manual run, and its tables are those of the measured rows."""

import re
import runpy
import shlex
from itertools import pairwise, permutations, product
from pathlib import Path

import numpy as np
import pytest
from command import run
from example_package import EXAMPLE, install, python

from fairvrp_kit import kit

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", DOCS / "index.md", DOCS / "window-search.md", DOCS / "padded-bound.md"]
PAGES += [DOCS / "real-rounds.md"]
PAGES += sorted(
    {*(DOCS / "guides").glob("*.md")} - {DOCS / "guides" / "roads.md", DOCS / "guides" / "desk.md"}
)  # those need a map, or a browser
EXTENDING = sorted((DOCS / "extending").glob("*.md"))


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES + EXTENDING, ids=lambda page: page.name)
def test_a_pages_examples_run(page, tmp_path, monkeypatch):
    """Blocks marked just `sh` or `python` are run. Those marked `text` need a cluster, an install or your files."""
    if page in EXTENDING:
        install(tmp_path, monkeypatch)
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text(), flags=re.MULTILINE | re.DOTALL)
    assert blocks
    for line in "".join(code for kind, code in blocks if kind == "sh").splitlines():
        assert line.startswith("python -m fairvrp_kit ")
        run(*shlex.split(line)[3:], cwd=tmp_path)
    if program := "".join(code for kind, code in blocks if kind == "python"):
        python("-c", program, cwd=tmp_path)


def test_each_file_of_the_example_package_is_shown():
    text = "".join(page.read_text() for page in EXTENDING)
    for file in [*EXAMPLE.glob("fair_extras/[!_]*.py"), *EXAMPLE.glob("conf/*/*.yaml")]:
        assert f'--8<-- "{file.relative_to(ROOT).as_posix()}"' in text


def test_each_name_of_the_kit_is_in_its_reference():
    text = (DOCS / "reference" / "kit.md").read_text()
    shown = re.findall(r"^::: fairvrp_kit\.kit\.(\w+)", text, flags=re.MULTILINE)
    assert set(kit.__all__) == {*shown, "Number", "Ints", "Floats", "Bools", "Masks"}  # these have a table


def test_the_worked_example_has_the_shortest_plan_of_each_window():
    text = (DOCS / "window-search.md").read_text()
    stops = np.array(re.findall(r"\((\d+), (\d+)\)", re.search(r"stops = .*", text)[0]), dtype=int)
    distances = np.rint(np.linalg.norm(stops[:, None] - stops, axis=2))

    def tour(route):
        return min(sum(distances[arc] for arc in pairwise((0, *order, 0))) for order in permutations(route))

    splits = ([1 + np.flatnonzero(np.equal(owners, v)) for v in range(3)] for owners in product(range(3), repeat=6))
    plans = [sorted(map(tour, split)) for split in splits if all(1 <= len(route) <= 3 for route in split)]
    rows = np.array(re.findall(r"(\d+) to (\d+) \| (\d+) \+ (\d+) \+ (\d+) = (\d+)", text), dtype=int).tolist()
    assert len(rows) == 4
    for low, high, *lengths, total in rows:
        assert min((plan for plan in plans if low <= plan[0] and plan[-1] <= high), key=sum) == lengths
        assert sum(lengths) == total


def test_the_benchmark_tables_are_current():
    tables = runpy.run_path(str(ROOT / "benchmarks" / "tables.py"))
    assert tables["rewritten"](tables["PAGE"].read_text()) == tables["PAGE"].read_text()
