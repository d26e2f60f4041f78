"""`instance=-`: a request in VROOM's format on standard input, and nothing but its answer on standard output."""

import json
import os
import sys
import traceback
from collections.abc import Sequence
from typing import TextIO

from fairvrp_kit.api.request import make_request
from fairvrp_kit.cli.arguments import parse
from fairvrp_kit.cli.tasks import solve_aloud
from fairvrp_kit.config.compose import compose
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.vroom.answer import Code, Json, answer, refusal, refusal_of
from fairvrp_kit.formats.vroom.document import read_document
from fairvrp_kit.formats.vroom.instance import read_vroom
from fairvrp_kit.planning.request import Request
from fairvrp_kit.report.terminal import Terminal

PIPED = "instance=-"


def answer_pipe(words: Sequence[str]) -> int:
    """As in VROOM, the exit status is the answer's code."""
    with _take_stdout() as stdout:
        try:
            reply = _solve(_request(words))
        except KeyboardInterrupt:
            print(json.dumps(refusal(Code.FAILED, "The run was interrupted before it had a plan.")), file=stdout)
            raise
        except InputError as error:
            reply = refusal_of(error)
        except Exception as error:  # the caller is a program, and waits for an answer
            traceback.print_exc()
            reply = refusal(Code.FAILED, f"{type(error).__name__}: {error}")
        print(json.dumps(reply), file=stdout)
    if "error" in reply:
        Terminal().say(f"Error: {reply['error']}")
    return int(reply["code"])


def _take_stdout() -> TextIO:
    """From here on, whatever else is printed goes to standard error, even by a library in C."""
    stdout = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    return stdout


def _request(words: Sequence[str]) -> Request:
    arguments = parse(words)
    config = compose(arguments.overrides, {}, arguments.config_dir)
    if arguments.needs_hydra or config["task"] != "solve":
        raise InputError(f"{PIPED} is for one solve. For a sweep, a flag or another task, save the request as a file.")
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError(f"{PIPED} reads standard input. Send the request there, as in {PIPED} < request.json.")
    if "output_dir" not in arguments.given:
        config["output_dir"] = None
    instance = read_vroom(read_document(sys.stdin.buffer))
    with Terminal() as terminal:
        return make_request(instance, config, terminal)


def _solve(request: Request) -> Json:
    """After Ctrl-C, the answer is the best plan so far."""
    from fairvrp_kit.api.run import Interrupted  # late, so that a refusal does not wait for numba

    try:
        results = solve_aloud(request, request.settings.output_dir)
    except Interrupted as interruption:
        results = interruption.results
    return answer(results[-1], request.instance)
