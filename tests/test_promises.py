"""What every later release must keep: the public names, and what users have stored.

The files in tests/stored were written in format 1. They are never regenerated.
"""

import csv
import inspect
import json
import shutil
from pathlib import Path

from command import run

import fairvrp_kit as fk
from fairvrp_kit.api.settings import known_keys

STORED = Path(__file__).with_name("stored")


def test_the_public_names():
    protocols = {"Backend", "Branching", "Formulation", "Heuristic", "Pricing", "Reduction", "Separator"}
    assert set(fk.__all__) == {"InputError", "Instance", "frontier", "read", "register", "solve", "verify", *protocols}
    assert all(callable(getattr(fk, name)) for name in fk.__all__)
    for function, arguments in (
        (fk.read, "source capacity matrix"),
        (fk.verify, "instance solution keys"),
        (fk.register, "family name"),
        (fk.Instance.from_matrix, "distances demands capacity name"),
        (fk.Instance.from_coordinates, "coordinates demands capacity name"),
    ):
        assert list(inspect.signature(function).parameters)[: len(arguments.split())] == arguments.split()


def test_every_stored_key_and_field_still_exists():
    (file, *_) = sorted(STORED.glob("sweep/A-n13*/result.json"))
    stored = json.loads(file.read_text())
    assert set(stored["config"]) - {"start", "finish"} <= known_keys()
    fresh = fk.solve("A-n13", budget=stored["config"]["budget"]).to_dict()
    assert set(stored) <= set(fresh)
    assert set(stored["routes"][0]) <= set(fresh["routes"][0])
    assert fresh["objective"] == stored["objective"]


def test_stored_plans_still_open():
    for file in (*STORED.glob("sweep/A-n13*/result.json"), *STORED.glob("sweep/A-n13*/solution.sol")):
        assert fk.verify("A-n13", file)


def test_a_stored_sweep_still_opens_whole(tmp_path):
    shutil.copytree(STORED / "sweep", tmp_path / "sweep")
    run("task=summarize", "output_dir=sweep", cwd=tmp_path)
    then, now = (
        list(csv.DictReader((root / "sweep/runs.csv").read_text().splitlines())) for root in (STORED, tmp_path)
    )
    assert len(then) == 2
    assert all(old.items() <= new.items() for old, new in zip(then, now, strict=True))
