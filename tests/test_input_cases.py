"""Ordinary files that are easy to misread, from the reference data."""

import json
import re

import pytest
from reference import DATA, needs_data

import fairvrp_kit as fk

FOLDER = DATA / "inputs"
CASES = json.loads((FOLDER / "cases.json").read_text()) if FOLDER.is_dir() else [{"what": "absent"}]


@needs_data
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["what"])
def test_a_case_is_solved_as_meant_or_refused_by_name(case, monkeypatch):
    monkeypatch.chdir(FOLDER)
    try:
        result = fk.solve(case["instance"], overrides=case["keys"], threads=1)
    except fk.InputError as error:
        if "refusal" in case and re.search(case["refusal"], str(error), re.IGNORECASE):
            return
        raise
    noted = "note" in case and re.search(case["note"], " ".join(result.notes), re.IGNORECASE)
    assert noted or result.status == case.get("status") or result.objective == case.get("objective", "none")
