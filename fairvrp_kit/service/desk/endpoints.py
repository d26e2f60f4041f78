"""The desk's addresses. Each change names the version of the day that it was made on, and is answered with the page."""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable
from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import msgspec
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.bundled import bundled
from fairvrp_kit.formats.results.manifest import own_files
from fairvrp_kit.formats.results.writing import write_atomically
from fairvrp_kit.report.pages.markup import asset
from fairvrp_kit.service.desk import jobs
from fairvrp_kit.service.desk.actions import AnyAction, Plan
from fairvrp_kit.service.desk.day import Day, Failure, day_in, keys_of, other_days
from fairvrp_kit.service.desk.page import HEADERS, HERE, day_page, sheets_page
from fairvrp_kit.service.desk.view import View, view_of
from fairvrp_kit.service.pool import BusyError, Job, Pool
from fairvrp_kit.service.refusals import body_of
from fairvrp_kit.service.setup import Setup
from fairvrp_kit.service.worker import JobError

EXAMPLE = "florist.csv"
VIEWS_KEPT = 4
POLL_SECONDS, POLLS = 0.02, 500  # while a page waits for news of a search
KEEPING_SECONDS, KEEPING_SECONDS_PER_STOP = 1.5, 0.004  # where no stop may move, there is little to search
CONFLICT = "This day was changed in another tab, so your last change was not made. This is how it stands now."
_REPORTS_ASSETS = "leaflet.js", "leaflet.css", "report.js", "report.css", "map.js", "map.css", "driver.css"


class Desk:
    def __init__(self, setup: Setup, solvers: Pool, clerk: Pool) -> None:
        self._setup, self._solvers, self._clerk = setup, solvers, clerk
        self._locks: defaultdict[Path, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._views: dict[tuple[Path, str], View] = {}
        self._searches: dict[Path, tuple[Job, View, asyncio.Task[None]]] = {}

    def routes(self) -> list[Route]:
        return [
            Route("/", self._show),
            Route("/assets/{name}", _asset),
            Route("/days/{day}/stops", partial(self._change, self._take_in), methods=["POST"]),
            Route("/days/{day}/actions", partial(self._change, self._act), methods=["POST"]),
            Route("/days/{day}/stop", self._stop, methods=["POST"]),
            Route("/days/{day}/sheets", self._sheets),
            Route("/days/{day}/files/{name:path}", self._file),
        ]

    async def _show(self, request: Request) -> Response:
        """With `after`, it waits until the search has more than so many plans to tell of."""
        folder = self._folder(request.query_params.get("day") or date.today().isoformat())
        seen = request.query_params.get("after")
        for _ in range(POLLS):
            if folder not in self._searches or str(self._searches[folder][0].reports) != seen:
                break
            await asyncio.sleep(POLL_SECONDS)
        async with self._locks[folder]:
            return await self._page(folder)

    async def _change(self, make: Callable[[Request, bytes, Path], Awaitable[None]], request: Request) -> Response:
        folder, body = self._folder(request.path_params["day"]), await body_of(request)
        async with self._locks[folder]:
            if folder in self._searches or request.query_params.get("version") != _version(folder):
                return await self._page(folder, CONFLICT, 409)
            try:
                await make(request, body, folder)
            except OSError as error:
                return await self._page(folder, f"The day could not be saved in {folder}: {error.strerror}.", 500)
            except (InputError, msgspec.MsgspecError, JobError, BusyError) as error:
                return await self._page(folder, str(error), 400)
            return await self._page(folder)

    async def _take_in(self, request: Request, body: bytes, folder: Path) -> None:
        day, name = self._day(folder), request.query_params.get("name", "")[:100]
        is_late = "late" in request.query_params and bool(day.stops_file)
        stops = await self._clerk.submit(partial(jobs.take_in, day, folder, name, body, is_late)).outcome()
        replaced, day.stops_file = day.stops_file, f"{folder.name}{stops.suffix}"  # the sheets show that name
        write_atomically(folder / day.stops_file, stops.content)
        day.columns = next((each.columns for each in (day, *other_days(folder)) if each.headers == stops.headers), {})
        day.dropped_as = f"{day.dropped_as} + {name}"[-200:] if is_late else name
        day.headers, day.has_new_stops = stops.headers, True
        _save(day, folder, has_new_tables=True)
        if replaced not in ("", day.stops_file):
            (folder / replaced).unlink(missing_ok=True)

    async def _act(self, _: Request, body: bytes, folder: Path) -> None:
        day, action = self._day(folder), msgspec.json.decode(body, type=AnyAction)
        action.apply(day)
        if isinstance(action, Plan):
            await self._search(day, folder, action.keeps_stops)
        _save(day, folder, action.changes_tables)

    async def _search(self, day: Day, folder: Path, keeps_stops: bool) -> None:
        view, keys, seconds = await self._view(folder), self._keys(day, folder), self._setup.most_seconds
        if not (view.data["stops"] and day.at_work):
            raise InputError("A plan needs the day's orders, and a driver who is at work.")
        if is_from_plan := bool(view.board.rows):
            keys["max_moves"] = 0 if keeps_stops else day.choices.max_moves
        if keys.get("max_moves") == 0 and not view.lacks_drivers:
            keys["time_limit"] = min(seconds, KEEPING_SECONDS + KEEPING_SECONDS_PER_STOP * len(view.data["stops"]))
        day.failure = None
        job = self._solvers.submit(partial(jobs.plan, day, folder, keys, is_from_plan), seconds)
        self._searches[folder] = job, view, asyncio.create_task(self._await_search(job, day, folder))

    async def _await_search(self, job: Job, day: Day, folder: Path) -> None:
        try:
            after = await job.outcome()
        except (JobError, BusyError, InputError) as error:
            after = msgspec.structs.replace(day, failure=Failure("The search has failed", [str(error)]))
        finally:
            del self._searches[folder]
        after.version = day.version
        after.save(folder)

    async def _stop(self, request: Request) -> Response:
        with suppress(KeyError):
            self._searches[self._folder(request.path_params["day"])][0].is_stopping = True
        return Response(status_code=204)

    async def _sheets(self, request: Request) -> Response:
        return sheets_page(self._folder(request.path_params["day"]), request.query_params.getlist("driver"))

    async def _file(self, request: Request) -> Response:
        folder, name = self._folder(request.path_params["day"]), request.path_params["name"]
        if name not in own_files(folder):
            raise HTTPException(404)
        return FileResponse(folder / name, headers=HEADERS)

    async def _page(self, folder: Path, message: str = "", status: int = 200) -> Response:
        search, view, _ = self._searches.get(folder) or (None, await self._view(folder), None)
        state = {"version": _version(folder), "message": message}
        response = day_page(self._setup, folder, self._day(folder), view, search, **state)
        response.status_code = status
        return response

    async def _view(self, folder: Path) -> View:
        day, key = self._day(folder), (folder, _version(folder))
        if not day.stops_file:
            return View()
        work = partial(view_of, day, folder, self._keys(day, folder))
        try:
            view = self._views.get(key) or await self._clerk.submit(work).outcome()
        except (JobError, BusyError) as error:
            return View(error=str(error))
        self._views = dict([*self._views.items(), (key, view)][-VIEWS_KEPT:])
        return view

    def _day(self, folder: Path) -> Day:
        day = day_in(folder)
        day.choices.speed = day.choices.speed or self._setup.speed or ""
        return day

    def _keys(self, day: Day, folder: Path) -> dict[str, Any]:
        return self._setup.keys | keys_of(day, folder, has_roads=self._setup.speed is None)

    def _folder(self, day: str) -> Path:
        """Its name is a date, and never a caller's own text."""
        with suppress(ValueError):
            if 1900 < (known := date.fromisoformat(day)).year < 9999:
                return self._setup.days / known.isoformat()
        raise HTTPException(404, "A day is written like 2027-05-03.")


def _save(day: Day, folder: Path, has_new_tables: bool) -> None:
    day.failure = None
    if has_new_tables:
        day.trades = []
        day.save_tables(folder)
    day.save(folder)


def _version(folder: Path) -> str:
    """It also changes when the command line plans the day."""
    plan = folder / "result.json"
    return f"{day_in(folder).version}-{plan.stat().st_mtime_ns if plan.is_file() else 0}"


async def _asset(request: Request) -> Response:
    name = request.path_params["name"]
    if name in _REPORTS_ASSETS:
        return Response(asset(name), media_type="text/css" if name.endswith(".css") else "text/javascript")
    if name in {file.name for file in (HERE / "assets").iterdir()}:
        return FileResponse(HERE / "assets" / name, headers={"Cache-Control": "no-cache"})
    if name == EXAMPLE:
        return FileResponse(bundled("instances") / EXAMPLE)
    raise HTTPException(404)
