"""Compiled kernels: their cache heals and follows edits, and a run compiles ahead what it will call."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from command import COMMAND, run, start

from fairvrp_kit.kernels import cache_files, disk_cache, jit
from fairvrp_kit.kernels.ahead import processes
from fairvrp_kit.kernels.ahead.calls import all_calls
from fairvrp_kit.kernels.ahead.signatures import describe, rebuild


def triple(value):
    return 3 * value


def flip_a_bit(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


DAMAGE = {"emptied": lambda content: b"", "cut": lambda content: content[:-100], "flipped": flip_a_bit}


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(cache_files, "PLACES", (tmp_path,))
    monkeypatch.setattr(cache_files, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(disk_cache, "_fingerprint", lambda module: "tiny")
    return tmp_path


def comes_from_the_cache(value=14):
    compiled = jit.kernel(triple)
    assert compiled(value) == 3 * value
    return bool(compiled.stats.cache_hits)


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again_once(damage, own_cache):
    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, True]
    (file,) = own_cache.iterdir()
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, True]


def test_a_read_only_cache_is_used(own_cache, monkeypatch):
    assert not comes_from_the_cache()
    monkeypatch.setattr(cache_files, "cache_folder", lambda: None)
    assert list(map(comes_from_the_cache, (14, 0.5, 0.5))) == [True, False, False]


def test_what_a_read_only_cache_lacks_is_kept_in_the_next(own_cache, tmp_path_factory, monkeypatch):
    assert not comes_from_the_cache()
    second = tmp_path_factory.mktemp("second")
    monkeypatch.setattr(cache_files, "PLACES", (own_cache, second))
    monkeypatch.setattr(cache_files, "cache_folder", lambda: second)
    assert list(map(comes_from_the_cache, (14, 0.5, 0.5))) == [True, False, True]
    assert len(list(second.iterdir())) == 1


def test_each_signature_has_its_own_file(own_cache):
    assert list(map(comes_from_the_cache, (14, 0.5, 14, 0.5))) == [False, False, True, True]


GROWING = """
import sys
import numpy as np
from fairvrp_kit.kernels.constrained_paths.labels import with_room

for width in map(int, sys.argv[1:]):
    labels = np.ones(2, [("use", "i8", (width,))])
    larger = with_room(labels, 2, 5)
    assert larger.dtype == labels.dtype and (larger[:2] == labels).all()
"""


@pytest.mark.slow
def test_kernels_from_different_processes_are_not_taken_for_each_other(tmp_path):
    own = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    for widths in (["2"], ["3"], ["2", "3"]):
        subprocess.run([sys.executable, "-c", GROWING, *widths], env=own, check=True)


def test_a_full_disk_costs_only_the_cache(own_cache, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "replace", full)
    assert [comes_from_the_cache(), comes_from_the_cache()] == [False, False]
    assert not any(own_cache.iterdir())


@pytest.mark.parametrize("edited", ["kernels/resources/time.py", "kernels/linking.py", "arrays.py"])
def test_an_edit_of_any_file_that_a_kernel_rests_on_outdates_it(edited, monkeypatch):
    def fingerprint():
        disk_cache._fingerprint.cache_clear()
        return disk_cache._fingerprint("fairvrp_kit.kernels.straight_annealing.ruin_recreate")

    before, read = fingerprint(), Path.read_text
    with monkeypatch.context() as editing:
        editing.setattr(Path, "read_text", lambda file, **how: read(file, **how) + "\n" * file.match(edited))
        assert fingerprint() != before
    assert fingerprint() == before


def test_a_helper_is_compiled_once_for_all_constants(own_cache):
    tripled = jit.helper(triple)
    assert jit.kernel(lambda value: tripled(1) + tripled(2) + tripled(value))(3) == 18
    assert len(tripled.signatures) == 1


def test_every_recorded_call_still_fits_its_kernel():
    """If not, run scripts/record_kernels.py."""
    for call in all_calls():
        call.kernel.compile(call.signature)
        assert call.signature in call.kernel.signatures
        assert tuple(rebuild(describe(each), {}) for each in call.signature) == call.signature


# Prints the seconds of compiling that were not called for, and the calls that were not foreseen.
FORESIGHT = """
import json, sys
from numba.core.registry import CPUDispatcher
from fairvrp_kit.api.compiling import expected_calls
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.api.run import watch

made, on_new_types = set(), CPUDispatcher._compile_for_args
def noting(kernel, *arguments):
    made.add((kernel, tuple(map(kernel.typeof_pyval, arguments))))
    return on_new_types(kernel, *arguments)

CPUDispatcher._compile_for_args = noting
request = request_from_keys("solve", None, overrides=sys.argv[1:])
watch(request, None)
expected = {(call.kernel, call.signature): call.seconds for call in expected_calls(request)}
idle = sum(seconds for call, seconds in expected.items() if call not in made) / sum(expected.values())
print(json.dumps([idle, [kernel.__name__ for kernel, _ in made - expected.keys()]]))
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "words",
    [
        "instance=A-n13",
        "instance=A-n25 algorithm=cuts_lifting",
        "instance=wholesaler fleet=wholesaler_fleet balance=shift speed=25km/h budget=140%",
    ],
)
def test_the_first_examples_compile_ahead_what_they_call_and_little_else(words):
    done = subprocess.run([sys.executable, "-c", FORESIGHT, *words.split()], capture_output=True, check=True)
    idle_share, unforeseen = json.loads(done.stdout)
    assert set(unforeseen) <= {"group_labels"}  # it may have come with the kernel that calls it
    assert idle_share < 0.15


def test_workers_that_cannot_start_are_done_without(monkeypatch, tmp_path):
    monkeypatch.setattr(processes, "is_kept", lambda name: False)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no python"))
    processes.compile_ahead(all_calls(), 2, lambda share: pytest.fail("nobody compiles"))


def test_ctrl_c_while_compiling_leaves_no_worker(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    with start("instance=A-n13", "threads=2", cwd=tmp_path) as process:
        assert any(line.startswith("Compiling") for line in process.stdout)
        workers = psutil.Process(process.pid).children()
        process.send_signal(signal.SIGINT)
        shown, _ = process.communicate()
    assert (process.returncode, len(workers)) == (130, 2)
    assert "Traceback" not in shown
    assert not any(worker.is_running() for worker in workers)


def test_a_bad_setting_is_refused_before_any_compiling(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    assert "Compiling" not in run("pricing.set_scan.routes=0", cwd=tmp_path, status=2).stdout


def test_a_run_loads_neither_the_plots_library_nor_what_only_sweeps_need(tmp_path):
    profiled = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    done = subprocess.run([*COMMAND, "instance=A-n13"], cwd=tmp_path, env=profiled, capture_output=True, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "jinja2" in loaded
    assert not loaded & {"matplotlib", "pyvrp", "phonenumbers", "fairvrp_kit.sweeps", "numba.np.linalg"}
