"""Python's exit while an overdue solver still runs."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import atexit, threading, time
atexit.register(lambda: print("threads at shutdown:", threading.active_count()))
from fairvrp_kit.engine.solver_thread import solver_thread

def work():
    begun.set()
    while True:
        time.sleep({native_seconds})

begun = threading.Event()
solver_thread(work).start()
begun.wait()
print("returned")
raise {ending}
"""


def run(**blanks):
    command = [sys.executable, "-c", PROGRAM.format(**blanks)]
    untraced = {name: value for name, value in os.environ.items() if not name.startswith("COVERAGE")}
    return subprocess.run(command, env=untraced, capture_output=True, text=True, timeout=50)


@pytest.mark.parametrize("native_seconds", [0, 0.5])
def test_no_solver_is_left_when_python_shuts_down(native_seconds):
    done = run(native_seconds=native_seconds, ending="SystemExit(7)")
    assert (done.returncode, done.stdout, done.stderr) == (7, "returned\nthreads at shutdown: 1\n", "")


def test_ctrl_c_does_not_wait_for_a_long_native_call():
    done = run(native_seconds=1000, ending="KeyboardInterrupt")
    assert (done.returncode, done.stdout) == (130, "returned\n")
