"""Turning a request away, in VROOM's form and with vroom-express's statuses."""

import asyncio

from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse

from fairvrp_kit.formats.vroom.answer import Code, refusal
from fairvrp_kit.service import limits

STATUSES = {Code.SOLVED: 200, Code.FAILED: 500, Code.BAD_INPUT: 400, Code.NO_ROADS: 500, Code.TOO_LARGE: 413}


class RefusalError(Exception):
    def __init__(self, code: Code, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.response = JSONResponse(refusal(code, message), status or STATUSES[code])


async def body_of(request: Request) -> bytes:
    """One that says it is too large is refused before it is read."""
    body, declared = bytearray(), int(request.headers.get("content-length", 0))
    try:
        async with asyncio.timeout(limits.BODY_SECONDS):
            _check_size(declared)
            async for chunk in request.stream():
                body += chunk
                _check_size(len(body))
    except (TimeoutError, ClientDisconnect):
        raise RefusalError(Code.BAD_INPUT, f"The request was not whole within {limits.BODY_SECONDS} s.", 408) from None
    return bytes(body)


def _check_size(size: int) -> None:
    if size > limits.BODY_BYTES:
        raise RefusalError(Code.TOO_LARGE, f"The request is past the limit of {limits.BODY_BYTES // 10**6} MB.")
