"""One request for JSON, with a deadline for the whole of its answer."""

import json
import socket
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from typing import Any, NamedTuple

MAX_ANSWER = 50 * 10**6


class Reply(NamedTuple):
    status: int
    reason: str
    content: Any  # None unless it is JSON


def get(connection: HTTPConnection, path: str, deadline: float) -> Reply:
    """Raises OSError or HTTPException where another try may do better."""
    with closing(connection):
        connection.connect()
        with _cut_after(deadline, connection.sock):
            connection.request("GET", path, headers={"User-Agent": "fairvrp-kit"})
            with connection.getresponse() as response:
                body = response.read(MAX_ANSWER)
    try:
        return Reply(response.status, response.reason, json.loads(body))
    except (ValueError, RecursionError):
        # Without a stated length, only the JSON's own end shows that all of it came.
        begun = response.status == HTTPStatus.OK and body.lstrip()[:1] in (b"", b"{")
        if len(body) < MAX_ANSWER and (begun or response.length):
            raise HTTPException("its answer was cut off") from None
        return Reply(response.status, response.reason, None)


@contextmanager
def _cut_after(seconds: float, line: socket.socket) -> Iterator[None]:
    """A socket's own timeout starts afresh with every byte."""
    overdue = threading.Event()

    def cut() -> None:
        overdue.set()
        with suppress(OSError):
            line.shutdown(socket.SHUT_RDWR)

    timer = threading.Timer(seconds, cut)
    timer.daemon = True
    timer.start()
    try:
        yield
    except (OSError, HTTPException):
        if not overdue.is_set():
            raise
    finally:
        timer.cancel()
    if overdue.is_set():
        raise TimeoutError(f"its answer took over {seconds:g} seconds")
