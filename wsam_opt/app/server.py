"""The routes, and the server that they run on."""

from __future__ import annotations

import json
import os
import secrets
import socket
import warnings
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Mount, Route

import wsam_opt as ws
from wsam_opt.app.desk import Desk
from wsam_opt.app.fields import Json
from wsam_opt.app.guard import LOOPBACK, Guard
from wsam_opt.app.searches import explained

_STATIC = Path(__file__).parent / "static"
_JSON = "application/json"
# Not from `mimetypes`, which on Windows may call a script plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def serve(port: int, opening: Json | None, announce: Callable[[str], None]) -> None:
    """Serve the page until Ctrl-C. ``announce`` gets its address once that takes connections."""
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else error
        raise ws.InputError(
            f"Cannot listen on port {port}: {cause}. Leave out --port to get a free one."
        ) from None
    # Or a reply's body waits some 40 ms for its headers to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    warnings.simplefilter("ignore", ws.InputNotice)  # the page shows them
    with listener, closing(Desk(opening)) as desk:
        config = uvicorn.Config(
            Guard(Starlette(routes=[Mount(f"/{token}", routes=_routes(desk))]), port, token),
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        announce(f"http://{LOOPBACK}:{port}/{token}/")
        uvicorn.Server(config).run([listener])


def _routes(desk: Desk) -> list[Route]:
    """Every address there is. No part of a request's path is ever looked up on the disk."""
    calls = (desk.start, desk.keep, desk.read, desk.assess, desk.solve, desk.follow)
    files = [file for file in _STATIC.iterdir() if file.suffix in _TYPES]
    return [*map(_call_route, calls), _call_route(desk.download), *map(_file_route, files)]


def _file_route(file: Path) -> Route:
    async def endpoint(_: Request) -> Response:
        return Response(file.read_bytes(), media_type=_TYPES[file.suffix])

    return Route("/" if file.name == "index.html" else f"/{file.name}", endpoint)


def _call_route(call: Callable[[Json], Json | bytes]) -> Route:
    def reply(body: bytes) -> Response:
        try:
            answer = call(_parsed(body))
        except Exception as error:
            code = 422 if isinstance(error, ws.InputError | TimeoutError) else 500
            return Response(json.dumps({"error": explained(error)}), code, None, _JSON)
        if isinstance(answer, bytes):
            return Response(answer, media_type="application/octet-stream")
        return Response(json.dumps(answer), media_type=_JSON)

    async def endpoint(request: Request) -> Response:
        return await run_in_threadpool(reply, await request.body())

    return Route(f"/api/{call.__name__}", endpoint, methods=["POST"])


def _parsed(body: bytes) -> Json:
    try:
        request = json.loads(body)
    except (ValueError, RecursionError):
        request = None
    if not isinstance(request, dict):
        raise ws.InputError("The request is not a JSON object. Reload the page.")
    return request
