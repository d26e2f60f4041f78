"""Putting the service together, and running it until Ctrl-C."""

import socket
from collections.abc import Callable

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import Response

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.vroom.answer import Code
from fairvrp_kit.service import limits, vroom
from fairvrp_kit.service.desk import jobs
from fairvrp_kit.service.desk.endpoints import Desk
from fairvrp_kit.service.guard import Guard
from fairvrp_kit.service.pool import BusyError, Pool
from fairvrp_kit.service.refusals import RefusalError
from fairvrp_kit.service.setup import Setup
from fairvrp_kit.service.worker import JobError

CLOSING_SECONDS = 2  # for requests that are under way


def serve(setup: Setup, say: Callable[[str], None]) -> None:
    listener = _listen(setup.host, setup.port)
    # The desk's quick jobs have a worker of their own, so that they never wait for a search.
    solvers, clerk = Pool(setup.workers, _warm_up), Pool(1, jobs.warm_up)
    app = Starlette(
        routes=[*vroom.vroom_routes(setup, solvers), *Desk(setup, solvers, clerk).routes()],
        exception_handlers=dict.fromkeys((RefusalError, BusyError, JobError, InputError), _refused),
    )
    config = uvicorn.Config(
        Guard(app, setup.token),
        lifespan="off",
        ws="none",
        log_level="warning",
        limit_concurrency=limits.CONNECTIONS,
        timeout_graceful_shutdown=CLOSING_SECONDS,
    )
    host = f"[{setup.host}]" if ":" in setup.host else setup.host
    say(f"The desk is at http://{host}:{listener.getsockname()[1]}/, and keeps its days in {setup.days}.")
    say("Programs POST requests in VROOM's format to the same address. Ctrl-C ends the service.")
    try:
        uvicorn.Server(config).run([listener])
    finally:
        solvers.close()
        clerk.close()


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(f"The service cannot listen: {error.strerror}. Give another port or host.") from None


def _warm_up() -> None:
    vroom.warm_up()
    jobs.warm_up()


def _refused(_: Request, error: Exception) -> Response:
    if isinstance(error, RefusalError):
        return error.response
    code = Code.BAD_INPUT if isinstance(error, InputError) else Code.FAILED
    return RefusalError(code, str(error), 503 if isinstance(error, BusyError) else None).response
