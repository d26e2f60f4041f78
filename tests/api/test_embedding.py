"""Working in other people's surroundings: their Hydra application, their folders and their solver libraries."""

import copy
import os
import sys
import tempfile
import tomllib
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from hydra.core.config_store import ConfigStore
from hydra.core.plugins import Plugins
from packaging.requirements import Requirement

import fairvrp_kit as fk
from fairvrp_kit.api import compiling
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.formats.results import writing
from fairvrp_kit.kernels import cache_files


def test_a_callers_stored_configs_neither_disturb_nor_are_disturbed(monkeypatch):
    Plugins.instance()
    store = ConfigStore.instance()
    monkeypatch.setattr(store, "repo", copy.deepcopy(store.repo))
    store.store(name="config", node={"epochs": 3})
    store.store(group="backend", name="highs", node={"device": "gpu"})
    store.store(group="seed", name="lucky", node={"value": 7})
    store.store(group="backend", name="loose", node={"highs": {"tolerance": 1e-7}})
    before = copy.deepcopy(store.repo)
    assert fk.solve("A-n13", overrides=["seed=4711"]).status == "optimal"
    assert fk.solve("A-n13", backend="loose").config["backend"] == {"highs": {"tolerance": 1e-7}}
    assert store.repo == before


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    home = tmp_path / "home"
    writing.write_files(home, {"conf/algorithm/mine.yaml": "# @package _global_\ndefaults: [window]\n"})
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.chdir(tmp_path)
    for folder in ("~/out", "~no such user"):
        fk.solve("A-n13", algorithm="mine", config_dir="~/conf", output_dir=folder, report=False)
    assert sorted(file.parent for file in tmp_path.rglob("result.json")) == [home / "out", tmp_path / "~no such user"]


@pytest.fixture
def unwritable(tmp_path):
    """A folder that not even root can make."""
    (tmp_path / "file").touch()
    cache_files.cache_folder.cache_clear()
    yield tmp_path / "file" / "cache"
    cache_files.cache_folder.cache_clear()


def test_without_a_cache_the_run_says_that_it_compiles(unwritable, monkeypatch):
    fk.solve("A-n13")  # loads its kernels while they can be found
    cache_files.cache_folder.cache_clear()
    monkeypatch.setattr(cache_files, "PLACES", (unwritable,))
    (note,) = (note for note in fk.solve("A-n13").notes if getattr(note, "kind", None) == "no_cache")
    assert "NUMBA_CACHE_DIR" in note


def test_the_first_cache_that_can_be_written_is_used(unwritable, tmp_path, monkeypatch):
    monkeypatch.setattr(cache_files, "PLACES", (unwritable, tmp_path / "second"))
    assert cache_files.cache_folder() == tmp_path / "second"
    assert not any((tmp_path / "second").iterdir())


def test_a_run_whose_kernels_are_all_in_a_read_only_cache_does_not_complain(monkeypatch):
    notes = fk.solve("A-n13").notes
    monkeypatch.setattr(compiling, "cache_folder", lambda: None)
    assert fk.solve("A-n13").notes == notes


def test_a_folder_that_denies_access_is_tried_once(unwritable, tmp_path, monkeypatch):
    """On Windows, `tempfile` takes a denial for a name that is in use, and tries the next."""
    denied = Mock(side_effect=PermissionError(13, "Access is denied"))
    monkeypatch.setattr(cache_files, "PLACES", (tmp_path,))
    with monkeypatch.context() as windows:
        windows.setattr(os, "open", denied)
        windows.setattr(tempfile, "_os", SimpleNamespace(**vars(os) | {"name": "nt"}))
        windows.setattr(tempfile, "TMP_MAX", 10)
        assert (cache_files.cache_folder(), denied.call_count) == (None, 1)


def lock(monkeypatch, name, attempts):
    """Make a file refuse its first replacements, as Windows does while someone reads it."""
    refusals, replace = iter(range(attempts)), Path.replace

    def refusing(draft, target):
        if target.name == name and next(refusals, None) is not None:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(writing, "sleep", lambda seconds: None)


def test_a_file_is_replaced_once_its_reader_lets_go(tmp_path, monkeypatch):
    lock(monkeypatch, "result.json", attempts=3)
    writing.write_atomically(tmp_path / "result.json", "new")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"result.json": "new"}


def test_a_file_that_stays_locked_does_not_cost_the_others(tmp_path, monkeypatch):
    writing.write_files(tmp_path, {"routes.csv": "old"})
    lock(monkeypatch, "routes.csv", attempts=100)
    with pytest.raises(PermissionError):
        writing.write_files(tmp_path, {"routes.csv": "new", "result.json": "new"})
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"routes.csv": "old", "result.json": "new"}


def test_the_default_of_threads_keeps_to_a_containers_quota(monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 64)
    monkeypatch.setattr("joblib.externals.loky.backend.context._cpu_count_cgroup", lambda cores: 1)
    assert request_from_keys("solve", "A-n13").settings.threads == 1


def test_windows_is_offered_the_one_wheel_of_osrm_that_it_has():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    windows = {"sys_platform": "win32", "python_version": "3.12"}
    extra = map(Requirement, project["optional-dependencies"]["roads"])
    (wanted,) = (each.specifier for each in extra if each.marker.evaluate(windows))
    assert wanted.prereleases
    assert "26.10.0.post1.dev0" in wanted


def test_versions_name_the_library_that_ran(monkeypatch):
    versions = fk.solve("A-n13").versions
    bindings = sys.modules["mip.highs"]
    assert versions["highs"] == bindings.ffi.string(bindings.highslib.Highs_version()).decode()
    monkeypatch.setattr(bindings, "libfile", "site-packages/highspy/_core.so")
    versions = fk.solve("A-n13").versions
    assert (versions["highs_library"], versions["highsbox"]) == ("highspy", "unused")


OLD_HIGHS = SimpleNamespace(Highs_versionMajor=lambda: 1, Highs_versionMinor=lambda: 7, Highs_versionPatch=lambda: 2)


@pytest.mark.parametrize(
    ("bindings", "message"),
    [
        ({"highslib": OLD_HIGHS}, "HiGHS 1.7.2 from highspy, and 1.10 or later is needed.*--upgrade highspy"),
        ({"highslib": object()}, "an early version from highspy"),
        ({"highslib": OLD_HIGHS, "libfile": "my/libhighs.so"}, "from my/libhighs.so.*Unset PMIP_HIGHS_LIBRARY"),
        ({"has_highs": False}, "could not be loaded.*backend=cbc"),
    ],
)
def test_a_library_that_will_not_do_is_refused(bindings, message, monkeypatch):
    loaded = {"has_highs": True, "libfile": "site-packages/highspy/_core.so"} | bindings
    monkeypatch.setitem(sys.modules, "mip.highs", SimpleNamespace(**loaded))
    monkeypatch.setenv("PMIP_HIGHS_LIBRARY", "my/libhighs.so")
    with pytest.raises(fk.InputError, match=message):
        fk.solve("A-n13")
