"""The command line, as a real process."""

import json
import signal
import subprocess
import sys

COMMAND = [sys.executable, "-m", "fairvrp_kit"]


def run(*words, cwd, status=0):
    done = subprocess.run([*COMMAND, *map(str, words)], cwd=cwd, capture_output=True, text=True, timeout=280)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


def start(*words, cwd):
    def hear_ctrl_c():
        """A shell tells its background jobs to ignore it, and the tests may be such a job."""
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.Popen([*COMMAND, *map(str, words)], cwd=cwd, preexec_fn=hear_ctrl_c, **pipes)


def stored(folder):
    return json.loads((folder / "result.json").read_text())
