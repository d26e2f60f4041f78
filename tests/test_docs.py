"""The manual's commands and programs run and print what it shows, and its tables are those of the measured rows.

Blocks marked `sh` or `python` are run. Those marked `text` need a cluster, an install or your files.
A command that ends with `# exit status 1` must do so.

A block marked `output` has lines that the block above it prints in a terminal, in their order. So does a comment after
a `print`. Any lines may be left out, and `...` stands for any text. Seconds and dated folders may differ.
Show only what a run with a proof prints, since that does not depend on the machine.
"""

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
EXTENDING = sorted((DOCS / "extending").glob("*.md"))
BLOCK = re.compile(r"^```(sh|python|output)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [page for page in (ROOT / "README.md", *sorted(DOCS.rglob("*.md"))) if BLOCK.search(page.read_text())]
PLAIN_TERMINAL = {"TTY_COMPATIBLE": "1", "TERM": "dumb", "COLUMNS": "120", "LINES": "50"}
AMPLE_TIME = "time_limit=250"  # without a limit, a planner's run on a slow machine would end before its proof


def examples(page, language):
    """The code of each, and the lines that it is said to print."""
    found = []
    for kind, content in BLOCK.findall(page.read_text()):
        if kind == "output":
            found[-1][2].extend(content.splitlines())
        else:
            found.append((kind, content, re.findall(r"^ *print\(.*\)  # (.*)", content, re.MULTILINE)))
    return [(code, shown) for kind, code, shown in found if kind == language]


def first_missing(shown, printed):
    varying = r"\d+\.\d s\b|\d{4}-\d\d-\d\d/[\d-]+|\u2500+"
    if any("Seconds" in line for line in shown):
        varying += r"|\d+\.\d{3}\b"

    def steady(line):
        return " ".join(re.sub(varying, "#", line).split())

    rest = map(steady, printed.splitlines())
    for line in shown:
        pattern = ".*".join(map(re.escape, steady(line).split("...")))
        if line.strip() not in ("", "...") and not any(re.fullmatch(pattern, each) for each in rest):
            return line
    return None


def printed_by(command, is_shown, folder):
    assert command.startswith("python -m fairvrp_kit ")
    words = shlex.split(command, comments=True)[3:]
    if is_shown and "-m" not in words and "time_limit=" not in command:  # a sweep would name it in its tables
        words.append(AMPLE_TIME)
    done = run(*words, cwd=folder, status=int(command.endswith("# exit status 1")), variables=PLAIN_TERMINAL)
    return done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_print_what_it_shows(page, tmp_path, monkeypatch):
    if page in EXTENDING:
        install(tmp_path, monkeypatch)
    for commands, shown in examples(page, "sh"):
        printed = "".join(printed_by(command, bool(shown), tmp_path) for command in commands.splitlines())
        assert first_missing(shown, printed) is None, printed
    if parts := examples(page, "python"):
        printed = python("-c", "".join(code for code, _ in parts), cwd=tmp_path).stdout
        assert first_missing([line for _, shown in parts for line in shown], printed) is None, printed


@pytest.mark.parametrize(
    ("shown", "missing"),
    [
        (["Total  674, in 0.3 s.", "...", "Results: outputs/2027-01-01/09-00-00"], None),
        (["optimal: ... of 109."], None),
        (["Total 675, in 0.3 s."], "Total 675, in 0.3 s."),
        (["optimal: a range"], "optimal: a range"),
        (["optimal: ...", "Total ..."], "Total ..."),
    ],
)
def test_shown_lines_may_differ_only_in_seconds_dates_and_what_they_leave_out(shown, missing):
    printed = "Total 674, in 12.5 s.\noptimal: a range of 109.\nResults: outputs/2027-05-03/10-11-12-2\n"
    assert first_missing(shown, printed) == missing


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


def test_each_figure_is_that_of_the_measured_rows(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    tables = runpy.run_path(str(ROOT / "benchmarks" / "tables.py"))
    for page in tables["PAGES"]:
        assert "<!-- " in page.read_text()
        assert tables["rewritten"](page.read_text()) == page.read_text()
