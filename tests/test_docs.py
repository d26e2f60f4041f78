"""The commands and code in the manual run, and its tables are those of the measured rows."""

import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from command import run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "docs" / "index.md", *sorted((ROOT / "docs" / "guides").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_run(page, tmp_path):
    """Blocks marked `sh` or `python` are run. Those marked `text` need a cluster, an install or your files."""
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text(), flags=re.MULTILINE | re.DOTALL)
    assert blocks
    for line in "".join(code for kind, code in blocks if kind == "sh").splitlines():
        assert line.startswith("python -m fairvrp_kit ")
        run(*shlex.split(line)[3:], cwd=tmp_path)
    if program := "".join(code for kind, code in blocks if kind == "python"):
        subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)


def test_the_benchmark_tables_are_current():
    tables = runpy.run_path(str(ROOT / "benchmarks" / "tables.py"))
    assert tables["rewritten"](tables["PAGE"].read_text()) == tables["PAGE"].read_text()
