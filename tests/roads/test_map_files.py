"""Prepared maps and profiles, with the real OSRM where it is installed."""

import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
from reference import DATA, needs_data

import fairvrp_kit as fk
from fairvrp_kit.formats.profiles import RoadProfile
from fairvrp_kit.roads.prepared_map import MAP, is_whole, prepare
from fairvrp_kit.sweeps.records import content_digest

MONACO = DATA / "roads" / "monaco.osm.pbf"
OSRM = find_spec("osrm")
needs_osrm = pytest.mark.skipif(OSRM is None, reason="osrm-bindings is not installed: it needs Python 3.12")
STOPS = [{"name": "Depot", "lon": 7.4197, "lat": 43.7311}, {"name": "Casino", "lon": 7.4271, "lat": 43.7396}]
DAMAGE = {
    "cut": lambda file: file.write_bytes(file.read_bytes()[:-3]),
    "zeroed": lambda file: file.write_bytes(bytes(file.stat().st_size)),
    "lost": Path.unlink,
}


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr("fairvrp_kit.roads.router.user_cache_dir", lambda name: tmp_path / "cache")
    return tmp_path / "cache"


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_to_a_prepared_map_is_seen_and_mended(damage, tmp_path, monkeypatch):
    def osrm(command, cwd, **_):
        (cwd / f"{MAP}.{command[3]}").write_text("streets")
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.setattr(subprocess, "run", osrm)
    folder = tmp_path / "maps" / "town"
    prepare(tmp_path / "town.osm.pbf", RoadProfile.of(None), tmp_path, folder)
    DAMAGE[damage](folder / f"{MAP}.contract")
    assert not is_whole(folder)
    prepare(tmp_path / "town.osm.pbf", RoadProfile.of(None), tmp_path, folder)
    assert is_whole(folder)
    assert (folder / f"{MAP}.contract").read_text() == "streets"


def test_an_edit_of_a_profiles_module_makes_another_profile_and_other_input_for_a_sweep(tmp_path):
    script, module = tmp_path / "van.lua", tmp_path / "sizes.lua"
    script.write_text("require('lib/set')\nsizes = require \"sizes\"")
    seen = []
    for file, text in ((module, "require('van') return 2"), (tmp_path / "unused.lua", ""), (module, "return 3")):
        file.write_text(text)
        seen.append((RoadProfile.of(script).label, content_digest({"profile": str(script)})))
    for first, unchanged, edited in zip(*seen, strict=True):
        assert first == unchanged != edited
    assert content_digest({"instance": "A-n13"}) == content_digest({"instance": "A-n13", "profile": None})


def test_saved_tables_are_refused_for_another_profile(tmp_path):
    legs, saved = [[0, 900], [900, 0]], tmp_path / "road_tables.json"
    saved.write_text(json.dumps({"distances": legs, "durations": legs, "profile": "bicycle"}))
    for profile in (None, "bicycle"):
        assert "made with the profile bicycle" in " ".join(fk.solve(STOPS, roads=saved, profile=profile).notes)
    with pytest.raises(fk.InputError, match="made with bicycle, and not with car"):
        fk.solve(STOPS, roads=saved, profile="car")


@needs_data
@needs_osrm
def test_monaco_is_prepared_for_each_profile_and_again_after_damage(cache, tmp_path):
    def minutes(**keys):
        return fk.solve(STOPS, roads=MONACO, report=False, **keys).routes[0].duration

    by_car = minutes()
    DAMAGE["cut"](next(cache.rglob("*.hsgr")))
    assert minutes() == by_car

    van = tmp_path / "van.lua"
    car = (Path(OSRM.origin).parent / "share" / "profiles" / "car.lua").read_text()
    van.write_text(car.replace("WayHandlers.weights,", "WayHandlers.weights, require('crawl'),"))
    (tmp_path / "crawl.lua").write_text("return function(_, _, way) way.forward_speed = 6 way.backward_speed = 6 end")
    assert minutes(profile=van, output_dir=tmp_path / "out") > 2 * by_car
    with pytest.raises(fk.InputError, match=r"made with van\.lua"):
        fk.verify(STOPS, tmp_path / "out" / "result.json", profile="car")
    van.write_text("no Lua")
    with pytest.raises(fk.InputError, match=r"cannot be prepared.*Check the profile"):
        minutes(profile=van)


KEPT_BY_A_CYCLE = """
import gc, sys
from pathlib import Path
import numpy as np
from fairvrp_kit.formats.profiles import RoadProfile
from fairvrp_kit.roads.map_file import MapFile

cycle = [MapFile(Path(sys.argv[1]), RoadProfile.of(None), None)]
cycle.append(cycle)
cycle[0].nearest(np.array([7.4197, 43.7311]))
gc.freeze()  # as the command does
"""


@needs_data
@needs_osrm
def test_a_run_on_monaco_ends_without_a_report_of_leaks(cache, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))
    done = subprocess.run([sys.executable, "-c", KEPT_BY_A_CYCLE, MONACO], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
