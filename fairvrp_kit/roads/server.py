"""The user's own OSRM server. No redirect is followed and no proxy used, so the stops go nowhere else."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from time import sleep
from typing import Any
from urllib.parse import quote, urlsplit

import numpy as np

from fairvrp_kit.arrays import Floats
from fairvrp_kit.errors import InputError, RoutingError
from fairvrp_kit.formats.addresses import without_key
from fairvrp_kit.formats.tables.matrices.road_table import RoadTable, positions
from fairvrp_kit.roads.fetching import Reply, get
from fairvrp_kit.roads.router import Drive, NoAnswerError, TooBigError

TIMEOUT = 30  # seconds of silence
DEADLINE = 120  # seconds for a whole answer
RETRY_PAUSES = (0.5, 2)


class Server:
    def __init__(self, url: str) -> None:
        try:
            parts = urlsplit(url)
            host, port = parts.hostname, parts.port
        except ValueError:
            host = None
        if not host or parts.scheme not in ("http", "https") or parts.username or parts.query:
            raise InputError("roads is no plain URL. Write it like http://localhost:5000, with no password or query.")
        kind = HTTPSConnection if parts.scheme == "https" else HTTPConnection
        self._connect = partial(kind, host, port)
        root, *profile = re.split("/(?:table|route)/v1/", quote(parts.path.rstrip("/"), safe="/%"), maxsplit=1)
        self._root, self._profile = root, profile[0] if profile else "driving"
        self.name, self.identity = without_key(url), url.rstrip("/")

    def table(self, sources: Floats, destinations: Floats) -> RoadTable:
        numbers = list(map(str, range(len(sources) + len(destinations))))
        ends = f"sources={';'.join(numbers[: len(sources)])}&destinations={';'.join(numbers[len(sources) :])}"
        answer = self._ask("table", np.vstack((sources, destinations)), f"annotations=duration,distance&{ends}")
        with self._as_osrm():
            table = RoadTable.of(answer)
            shapes = [np.shape(part) for part in table[:3] if part is not None]
            if shapes != [(len(sources), len(destinations))] * 2 + [sources.shape]:
                raise ValueError
        return table

    def drive(self, points: Floats, turning: bool) -> Drive:
        answer = self._ask("route", points, f"overview=full&geometries=geojson&continue_straight={not turning}".lower())
        with self._as_osrm():
            route = answer["routes"][0]
            return Drive.of(route["geometry"]["coordinates"], route["duration"])

    def nearest(self, point: Floats) -> Floats:
        answer = self._ask("nearest", point[np.newaxis], "number=1")
        with self._as_osrm():
            return positions([answer["waypoints"][0]["location"]]).ravel()

    def _ask(self, service: str, points: Floats, query: str) -> Any:
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points.tolist())
        status, _, answer = self._fetch(
            f"{self._root}/{service}/v1/{self._profile}/{places}?{query}&generate_hints=false"
        )
        if HTTPStatus.MULTIPLE_CHOICES <= status < HTTPStatus.BAD_REQUEST:
            raise RoutingError(f"{self.name} redirects, and stops go only where you say. Give the final URL as roads.")
        if status == HTTPStatus.REQUEST_URI_TOO_LONG:
            raise TooBigError(f"{self.name} takes only very short requests. Raise its limit on the length of a URL.")
        with self._as_osrm(status):
            code, message = answer["code"], answer.get("message", "")
        if code != "Ok":
            error = TooBigError if code == "TooBig" else RoutingError
            said = self._without_path(f"{code}: {message}")
            raise error(f"{self.name} answers {said:.240}. Check its map and its limits.")
        return answer

    def _fetch(self, path: str) -> Reply:
        for pause in (0, *RETRY_PAUSES):
            sleep(pause)
            try:
                reply = get(self._connect(timeout=TIMEOUT), path, DEADLINE)
            except (OSError, HTTPException, UnicodeError) as error:
                cause = self._without_path(str(error))[:100] or type(error).__name__
                continue
            if reply.status < 500 and reply.status != HTTPStatus.TOO_MANY_REQUESTS:
                return reply
            cause = f"status {reply.status}, {self._without_path(reply.reason):.60}"
        raise NoAnswerError(
            f"{self.name} gave no answer in {len(RETRY_PAUSES) + 1} tries ({cause}). Check that OSRM runs there, and "
            "run the command again: what it has answered is kept."
        )

    def _without_path(self, said: str) -> str:
        """A server may repeat the request, and with it a key."""
        for part in filter(None, self._root.split("/")):
            said = re.sub(rf"(?<!\w){re.escape(part)}(?!\w)", "...", said)
        return said

    @contextmanager
    def _as_osrm(self, status: int = HTTPStatus.OK) -> Iterator[None]:
        try:
            yield
        except (LookupError, TypeError, ValueError, OverflowError):
            cause = f"{self.name} does not answer as OSRM does (status {status})."
            raise RoutingError(f"{cause} Check the URL and the port.") from None
