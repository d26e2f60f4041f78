"""`POST /` and `GET /health`, as vroom-express has them. Nothing is kept between requests."""

import asyncio
import io
import json
from functools import partial
from typing import Any

import msgspec
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

import fairvrp_kit as fk
from fairvrp_kit.formats.vroom.answer import Code, refusal_of
from fairvrp_kit.formats.vroom.document import read_document
from fairvrp_kit.model.model import MAX_CUSTOMERS, MAX_VEHICLES
from fairvrp_kit.service.pool import Pool
from fairvrp_kit.service.refusals import STATUSES, RefusalError, body_of
from fairvrp_kit.service.setup import Setup
from fairvrp_kit.service.worker import Caller

_PATHS = "/", "/optimization", "/vroom/v0"  # openrouteservice's clients add one of these to the address
_ONLY_FOR_TABLES: dict[str, Any] = {"speed": "auto", "depart": None}


class _Seconds(msgspec.Struct):
    l: float | None = None  # noqa: E741
    time_limit: float | None = None


class _Outline(msgspec.Struct):
    """Just enough of a request to tell its size."""

    jobs: list[msgspec.Raw] | None = None
    shipments: list[msgspec.Raw] | None = None
    vehicles: list[msgspec.Raw] | None = None
    options: _Seconds | None = None


def vroom_routes(setup: Setup, pool: Pool) -> list[Route]:
    async def solve(request: Request) -> Response:
        pool.check_room()
        body = await body_of(request)
        job = pool.submit(partial(_answer, body, setup.keys), _seconds_for(body, setup.most_seconds))
        outcome, hang_up = asyncio.ensure_future(job.outcome()), asyncio.ensure_future(request.receive())
        await asyncio.wait([outcome, hang_up], return_when=asyncio.FIRST_COMPLETED)
        hang_up.cancel()
        if outcome.cancel():
            return Response(status_code=499)  # nobody is there to read it
        code, answer = outcome.result()
        return Response(answer, STATUSES[code], media_type="application/json")

    async def health(_: Request) -> Response:
        return Response(status_code=200 if pool.can_work else 503)

    return [*(Route(path, solve, methods=["POST"]) for path in _PATHS), Route("/health", health)]


def _seconds_for(body: bytes, most_seconds: float) -> float:
    """A request that asks for too much is refused before it takes a place in the queue."""
    try:
        outline = msgspec.json.decode(body, type=_Outline)
    except (msgspec.MsgspecError, RecursionError, UnicodeError):
        return most_seconds  # the worker says what is wrong
    options = outline.options or _Seconds()
    seconds = max(options.l or 0, options.time_limit or 0)
    for what, asked, limit in (
        ("tasks", len(outline.jobs or ()) + 2 * len(outline.shipments or ()), MAX_CUSTOMERS),
        ("vehicles", len(outline.vehicles or ()), MAX_VEHICLES),
        ("seconds of search", seconds, most_seconds),
    ):
        if asked > limit:
            raise RefusalError(Code.TOO_LARGE, f"The request asks for {asked:g} {what}. The limit is {limit:g}.")
    return seconds or most_seconds


def _answer(body: bytes, keys: dict[str, Any], caller: Caller) -> tuple[Code, str]:
    """In a worker."""
    try:
        request = read_document(io.BytesIO(body))
        # Anything else would be taken for a path or a table.
        if not isinstance(request, dict) or "vehicles" not in request:
            raise fk.InputError("This is no request in VROOM's format. Give an object with vehicles and jobs.")
        answer = fk.solve(request, stop=caller.stop, **keys, **_ONLY_FOR_TABLES).to_vroom()
    except fk.InputError as error:
        answer = refusal_of(error)
    return Code(answer["code"]), json.dumps(answer)


def warm_up() -> None:
    request = {
        "vehicles": [{"id": number, "start_index": 0, "end_index": 0} for number in (1, 2)],
        "jobs": [{"id": number, "location_index": number} for number in (1, 2, 3)],
        "matrix": [[abs(start - end) for end in range(4)] for start in range(4)],
    }
    fk.solve(request)
