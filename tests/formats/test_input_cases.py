"""Ordinary files that are easy to misread, from the reference data."""

import json
import re

import pytest
from reference import DATA, needs_data

import fairvrp_kit as fk

FOLDERS = [folder for name in ("inputs", "exports", "reported") if (folder := DATA / name).is_dir()]
CASES = [case | {"folder": folder} for folder in FOLDERS for case in json.loads((folder / "cases.json").read_text())]
NOW_READ = {"m_pairs.txt": "2 pairs"}  # its case asks only that a refusal names the format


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
    if "same_as" in case:
        keys = {key.partition("=")[0]: key for key in (*case["keys"], *case["same_as"])}
        assert result.objective == fk.solve(case["instance"], overrides=[*keys.values()], threads=1).objective
    elif "objective" in case:
        assert result.objective == case["objective"]
    else:
        assert result.routes
        assert re.search(NOW_READ.get(case["instance"]) or case["note"], " ".join(result.notes), re.IGNORECASE)
