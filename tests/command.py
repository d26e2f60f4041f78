"""The command line, in a process of its own."""

import json
import multiprocessing
import os
import runpy
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

COMMAND = [sys.executable, "-m", "fairvrp_kit"]
TIMEOUT = 280

# Loading the libraries is much of a short run, so most runs fork from a process that has loaded them.
LIBRARIES = (
    "hydra jinja2 matplotlib.backends.backend_svg matplotlib.figure numba.core.registry numba.np.arrayobj openpyxl "
    "pyvrp rich.live rich.table fairvrp_kit.api.run fairvrp_kit.api.verify fairvrp_kit.cli.sweep "
    "fairvrp_kit.cli.launch"
)
FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(LIBRARIES.split())


def _environment():
    return {name: value for name, value in os.environ.items() if not name.startswith(("PYTEST_", "PYTHONPATH"))}


USUAL_ENVIRONMENT = _environment()
IS_TRACED = "COVERAGE_PROCESS_CONFIG" in os.environ  # coverage does not follow a fork of the server


def run(*words, cwd, status=0, variables=()):
    """`variables` are for the environment, and must not be ones that a library reads as it loads."""
    words, variables = list(map(str, words)), dict(variables)
    # Libraries read the environment as they load, and launchers start processes of their own.
    if _environment() == USUAL_ENVIRONMENT and not IS_TRACED and not any("launcher" in word for word in words):
        done = _forked(words, cwd, {"PYTHONPATH": os.environ.get("PYTHONPATH", "")} | variables)
    else:
        process = {"cwd": cwd, "env": os.environ | variables, "timeout": TIMEOUT}
        done = subprocess.run([*COMMAND, *words], capture_output=True, text=True, **process)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


def _forked(words, cwd, variables):
    with tempfile.TemporaryDirectory() as folder:
        outputs = Path(folder, "stdout"), Path(folder, "stderr")
        process = FORKS.Process(target=_as_main, args=(words, cwd, variables, outputs))
        process.start()
        process.join(TIMEOUT)
        process.kill()
        return subprocess.CompletedProcess(words, process.exitcode, *(file.read_text() for file in outputs))


def _as_main(words, cwd, variables, outputs):
    os.chdir(cwd)
    os.environ.update(variables)
    sys.path[:0] = filter(None, variables["PYTHONPATH"].split(os.pathsep))  # where a test installs its plugins
    for descriptor, file in enumerate(outputs, start=1):
        os.dup2(os.open(file, os.O_WRONLY | os.O_CREAT), descriptor)
    sys.argv[1:] = words
    runpy.run_module("fairvrp_kit", run_name="__main__", alter_sys=True)


def start(*words, cwd):
    def hear_ctrl_c():
        """A shell tells its background jobs to ignore it, and the tests may be such a job."""
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.Popen([*COMMAND, *map(str, words)], cwd=cwd, preexec_fn=hear_ctrl_c, **pipes)


def stored(folder):
    return json.loads((folder / "result.json").read_text())
