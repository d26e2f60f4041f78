"""Who may call: no other site's page, and beyond this machine nobody without the token."""

import ipaddress
import secrets
from urllib.parse import urlsplit

from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from fairvrp_kit.formats.vroom.answer import Code
from fairvrp_kit.service.refusals import RefusalError

COOKIE = "fairvrp-token"
COOKIE_SECONDS = 30 * 24 * 3600


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


class Guard:
    def __init__(self, app: ASGIApp, token: str | None) -> None:
        self._app, self._token = app, token

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await (self._turned_away(Request(scope)) or self._app)(scope, receive, send)

    def _turned_away(self, request: Request) -> Response | None:
        host, origin = request.headers.get("host", ""), request.headers.get("origin")
        if origin not in (None, f"http://{host}", f"https://{host}"):
            return _refusal(403, "Another site's page may not call this service.")
        if self._token is None:
            # Another site can give its own name a loopback address, but then the browser sends that name.
            is_local = is_loopback(_name_in(host))
            return None if is_local else _refusal(403, "Call this service as localhost, or start it with a token.")
        if request.method == "GET" and self._is_token(request.query_params.get("token")):
            welcome = RedirectResponse("/", 303)  # which takes the token out of the address bar
            welcome.set_cookie(COOKIE, self._token, COOKIE_SECONDS, httponly=True, samesite="lax")
            return welcome
        offered = request.headers.get("authorization", "").removeprefix("Bearer "), request.cookies.get(COOKIE)
        if request.scope["path"] == "/health" or any(map(self._is_token, offered)):
            return None
        return _refusal(401, "Send the token as 'Authorization: Bearer TOKEN'. In a browser, open /?token=TOKEN.")

    def _is_token(self, offered: str | None) -> bool:
        return bool(offered and self._token and secrets.compare_digest(offered.encode(), self._token.encode()))


def _name_in(host: str) -> str:
    try:
        return urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


def _refusal(status: int, message: str) -> Response:
    return RefusalError(Code.BAD_INPUT, message, status).response
