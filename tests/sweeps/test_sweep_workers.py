"""A sweep's workers: what is asked for them, and what happens when one of them or the sweep is killed."""

import csv
import os
import time
from contextlib import suppress

import psutil
import pytest
from command import TIMEOUT, run, start

from fairvrp_kit.cli.arguments import parse
from fairvrp_kit.cli.experiments import plan_sweep
from fairvrp_kit.errors import InputError

SWEEP = ("-m", "instance=A-n13", "algorithm=heuristic", "output_dir=out")
LAUNCHERS = {"joblib": ["hydra.launcher.n_jobs=2"], "submitit_local": []}


def wait_until(is_so):
    deadline = time.monotonic() + TIMEOUT / 2
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def is_solver(process):
    with suppress(psutil.NoSuchProcess):
        return any(word.endswith(("popen_loky_posix", "core._submit")) for word in process.cmdline())
    return False


@pytest.fixture
def sweep(tmp_path):
    """Starts two runs, and gives the command's process and all below it once both have begun."""
    started = []

    def begin(launcher, time_limit):
        words = [f"hydra/launcher={launcher}", *LAUNCHERS[launcher], f"time_limit={time_limit}"]
        process = start(*SWEEP, *words, cwd=tmp_path)
        started.append(psutil.Process(process.pid))
        wait_until(lambda: len(list(tmp_path.glob("out/*/run.json"))) == 2)
        started.extend(started[0].children(recursive=True))
        return process, started[1:]

    yield begin
    for process in started:
        with suppress(psutil.NoSuchProcess):
            process.kill()


@pytest.mark.slow
@pytest.mark.parametrize("launcher", LAUNCHERS)
def test_sigterm_ends_a_sweeps_workers_too(launcher, sweep):
    process, workers = sweep(launcher, "1000,1001")
    assert len(workers) >= 2
    process.terminate()
    shown, _ = process.communicate(timeout=TIMEOUT / 2)
    assert process.returncode == 143
    assert "To go on, run the same command" in shown
    assert "Traceback" not in shown
    wait_until(lambda: not any(map(is_alive, workers)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("launcher", "time_limits", "statuses"),
    [("joblib", "1000,1001", ["error", "error"]), ("submitit_local", "1000,1", ["error", "feasible"])],
)
def test_a_killed_worker_becomes_a_row_of_the_summary(launcher, time_limits, statuses, sweep, tmp_path):
    process, workers = sweep(launcher, time_limits)
    min(filter(is_solver, workers), key=psutil.Process.ppid).kill()  # of the first run
    shown, _ = process.communicate(timeout=TIMEOUT)
    assert process.returncode == 1
    assert "A worker was killed" in shown
    assert "Traceback" not in shown
    with (tmp_path / "out/runs.csv").open() as file:
        assert sorted(row["status"] for row in csv.DictReader(file)) == statuses


def asked_of_slurm(words, folder):
    plan = plan_sweep(parse(["-m", "hydra/launcher=slurm", f"output_dir={folder}", *words.split()]))
    pairs = (word.removeprefix("hydra.launcher.").split("=") for word in plan.overrides if "hydra.launcher." in word)
    asked = dict(pairs)
    return [int(asked[key]) for key in ("timeout_min", "mem_gb", "cpus_per_task")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "asked"),
    [
        ("seed=0,1", [11, 5, 1]),
        ("+algorithm=window,cuts_lifting", [70, 5, 1]),
        ("time_limit=90,7201 memory_limit=15.5 threads=4", [131, 17, 4]),
        ("+experiment=table1 instance=A-n13", [20, 5, 1]),
        ("time_limit=none hydra.launcher.timeout_min=30", [30, 5, 1]),
    ],
)
def test_slurm_is_asked_for_what_the_largest_run_needs(words, asked, tmp_path):
    assert asked_of_slurm(words, tmp_path) == asked


def test_the_request_reaches_sbatch_and_a_refusal_is_explained(tmp_path, monkeypatch):
    for name in ("sbatch", "srun"):
        (tmp_path / name).write_text('#!/bin/sh\ncp "$1" submitted\necho "no such partition" >&2\nexit 1\n')
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    done = run(*SWEEP, "hydra/launcher=slurm", "time_limit=60,7200", "memory_limit=15", cwd=tmp_path, status=2)
    assert "refuses the runs: no such partition" in done.stderr
    assert {"#SBATCH --time=130", "#SBATCH --mem=16GB"} <= set((tmp_path / "submitted").read_text().splitlines())


def test_slurm_needs_a_limit(tmp_path):
    with pytest.raises(InputError, match=r"memory_limit sets none.*hydra\.launcher\.mem_gb"):
        asked_of_slurm("memory_limit=none", tmp_path)
