"""`task=serve`: from the words of a command to a running service."""

import os
import re
import secrets
from collections.abc import Sequence
from importlib.util import find_spec

from fairvrp_kit.cli.arguments import parse
from fairvrp_kit.config.compose import compose
from fairvrp_kit.config.defaults import AUTO, TOWN_SPEED
from fairvrp_kit.config.reading import read_input
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.planning.roads import prepare_roads
from fairvrp_kit.report.terminal import Terminal
from fairvrp_kit.service import limits
from fairvrp_kit.service.setup import Setup
from fairvrp_kit.valid import whole

SERVE = "task=serve"
TOKEN_VARIABLE = "FAIRVRP_TOKEN"
USUAL_FOLDER = "days"
_OF_THE_SERVICE = "task", "host", "port", "output_dir"
_OF_ONE_DAY = "instance fleet vehicles capacity columns matrix durations absent pins baseline max_moves history"


def serve(words: Sequence[str]) -> int:
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise InputError(f'{SERVE} needs an extra. In a clone of the repository, run: pip install ".[serve]"')
    from fairvrp_kit.service import server

    setup, terminal = setup_from(words), Terminal()
    if setup.token and not os.environ.get(TOKEN_VARIABLE):
        terminal.say(f"Callers need a token. Open the desk with /?token={setup.token}")
        terminal.say(f"To keep one from start to start, set {TOKEN_VARIABLE}.")
    server.serve(setup, terminal.say)
    return 0


def setup_from(words: Sequence[str]) -> Setup:
    from fairvrp_kit.service.guard import is_loopback

    arguments = parse(words, USUAL_FOLDER)
    if arguments.needs_hydra:
        raise InputError(f"{SERVE} takes no sweep, and no flag but --config-dir. Leave it out.")
    if misplaced := [key for key in _OF_ONE_DAY.split() if key in arguments.given]:
        raise InputError(f"{SERVE} takes {listed(misplaced)} from each request or from the desk. Leave that out.")
    config = compose(arguments.overrides, {}, arguments.config_dir)
    _, settings = read_input("bakery", config)  # so that a slip in a key is told now, and not to each caller
    with Terminal() as terminal:
        prepare_roads(settings, terminal)
    overrides = [item for item in arguments.overrides if item.partition("=")[0] not in _OF_THE_SERVICE]
    host, speed = str(config["host"]), TOWN_SPEED if config["speed"] == AUTO else str(config["speed"])
    return Setup(
        host=host,
        port=whole("port", config["port"], 0, 2**16 - 1),
        token=_given_token() or (None if is_loopback(host) else secrets.token_urlsafe()),
        days=arguments.output_dir.resolve(),
        keys={"overrides": overrides, "config_dir": arguments.config_dir},
        workers=min(settings.threads, limits.WORKERS),
        most_seconds=limits.SEARCH_SECONDS if config["time_limit"] == AUTO else settings.time_limit,
        speed=None if settings.roads else speed,
        tiles=settings.tiles,
    )


def _given_token() -> str | None:
    token = os.environ.get(TOKEN_VARIABLE)
    if token and not re.fullmatch(r"[\w.~-]{16,}", token, re.ASCII):
        raise InputError(
            f"{TOKEN_VARIABLE} is too short, or does not fit in an address. Give 16 or more letters and digits."
        )
    return token
