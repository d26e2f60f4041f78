"""Ordinary files that are easy to misread, from the reference data."""

import json
import re

import pytest
from reference import DATA, needs_data

import fairvrp_kit as fk

FOLDERS = [folder for name in ("inputs", "exports") if (folder := DATA / name).is_dir()]
CASES = [case | {"folder": folder} for folder in FOLDERS for case in json.loads((folder / "cases.json").read_text())]


@pytest.mark.slow
@needs_data
@pytest.mark.parametrize("case", CASES or [{"what": "absent"}], ids=lambda case: case["what"])
def test_a_case_is_solved_as_meant_or_refused_by_name(case, monkeypatch):
    monkeypatch.chdir(case["folder"])
    try:
        result = fk.solve(case["instance"], overrides=case["keys"], threads=1)
    except fk.InputError as error:
        if "refusal" in case and re.search(case["refusal"], str(error), re.IGNORECASE):
            return
        raise
    noted = "note" in case and re.search(case["note"], " ".join(result.notes), re.IGNORECASE)
    assert noted or result.status == case.get("status") or result.objective == case.get("objective", "none")
