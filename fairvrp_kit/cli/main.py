"""The entry point."""

import gc
import os
import signal
import sys
import threading
from pathlib import Path

from fairvrp_kit.errors import InputError
from fairvrp_kit.model.questions import QuestionError

BAD_INPUT, INTERRUPTED, TERMINATED = 2, 130, 143
YOUNG_OBJECTS = 100_000  # between collections


def main() -> None:
    if {"-h", "--help"} & set(sys.argv[1:]):
        print(Path(__file__).with_name("help.txt").read_text(encoding="utf-8"), end="")
        return
    # Both shorten the start. numpy's threads would only spin, and young objects here are mostly modules and settings.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(YOUNG_OBJECTS)
    terminated = _treat_sigterm_as_ctrl_c()
    try:
        from fairvrp_kit.cli.launch import launch  # after --help, which should not wait for Hydra

        status = launch(sys.argv[1:])
    except InputError as error:
        kept = "\n" if isinstance(error, QuestionError) else ""  # its lines are a file to save
        message = "".join(char if char.isprintable() or char in kept else " " for char in str(error))
        print(f"Error: {message}", file=sys.stderr)
        status = BAD_INPUT
    except BrokenPipeError:  # the reader of a pipe has seen enough
        os._exit(1)
    except KeyboardInterrupt:
        status = TERMINATED if terminated.is_set() else INTERRUPTED
    if any(thread.name == "fairvrp-solver" for thread in threading.enumerate()):
        # Everything is saved. Tearing Python down under a running compiler or kernel could crash or hang.
        sys.stdout.flush()
        os._exit(status)
    gc.freeze()  # spares the last collection, which would walk all of numba and matplotlib
    sys.exit(status)


def _treat_sigterm_as_ctrl_c() -> threading.Event:
    """So that the plan is saved, and a sweep's workers are ended."""
    received = threading.Event()

    def interrupt(*_: object) -> None:
        received.set()
        signal.signal(signal.SIGTERM, signal.SIG_DFL)  # a second one ends the process at once
        raise KeyboardInterrupt

    signal.signal(signal.SIGTERM, interrupt)
    return received
