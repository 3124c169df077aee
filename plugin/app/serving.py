"""The server: its addresses, and starting it."""

import asyncio
import json
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import cache, partial
from pathlib import Path
from urllib.parse import quote

import uvicorn
from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from ...checks.model.errors import InputError
from ...checks.model.status import PAINTS
from ..outputs import refusing
from ..reports.legible import legible
from ..reports.page.html_report import SCRIPTS, asset
from .arrivals import limit_of
from .commands import COMMANDS
from .desk import Desk, OutdatedError, StoppedError
from .files import Files
from .guard import HOST, Guard
from .papers import Download

_PAGE = Path(__file__).parent / "page"
# They are stated, as the Windows registry may call a script plain text, which leaves the page blank.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_LONGEST_COMMAND = 4 * 2**20  # Bytes: enough to approve 100,000 penetrations.


@cache
def _assets() -> dict[str, bytes]:
    """The page's own files, and the report's scripts and styles. No other file is ever served."""
    found = {
        path.relative_to(_PAGE).as_posix(): path.read_bytes() for path in _PAGE.rglob("*") if path.suffix in _TYPES
    }
    scripts = [asset(f"{name}.js") for name in SCRIPTS if name != "main"]
    found["report.js"] = "\n".join(scripts).encode() + found.pop("bridge.js")
    tints = {status: " ".join(str(round(255 * part)) for part in rgb) for status, rgb in PAINTS.items()}
    colours = (f".{status} {{ --status: rgb({rgb}); --tint: rgb({rgb} / 14%); }}" for status, rgb in tints.items())
    return found | {"report.css": "\n".join([asset("report.css"), *colours]).encode()}


def _json(data: object, status: int = 200) -> Response:
    text = legible(json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":")))
    return Response(text, status, media_type="application/json")


async def _body(request: Request, limit: int, what: str) -> AsyncIterator[bytes]:
    """One that says it is too long is refused unread, and one that does not say is counted."""
    too_long, size = HTTPException(413, f"{what} is larger than {limit // 2**20:,} MB, which is the limit."), 0
    if int(request.headers.get("content-length", 0)) > limit:
        raise too_long
    async for piece in request.stream():
        if (size := size + len(piece)) > limit:
            raise too_long
        yield piece


def application(desk: Desk) -> Starlette:
    async def page(request: Request) -> Response:
        if (name := request.path_params.get("name", "index.html")) not in _assets():
            raise HTTPException(404)
        return Response(_assets()[name], media_type=_TYPES[Path(name).suffix])

    async def state(request: Request) -> Response:
        return _json(await run_in_threadpool(desk.state))

    async def shown(request: Request) -> Response:
        """What has been worked out already, so it need not wait for the desk."""
        version = desk.at(request.path_params["version"])
        match request.path_params["part"]:
            case "index":
                return PlainTextResponse(version.index)
            case "actions":
                return _json(version.actions)
            case "scene":
                return PlainTextResponse(await run_in_threadpool(lambda: version.scene.packed))
        raise HTTPException(404)

    async def cancel(request: Request) -> Response:
        desk.cancel()
        return _json(None)

    async def upload(request: Request) -> Response:
        limit = limit_of(name := request.query_params.get("name", ""))
        key, path = desk.uploads.place(desk.files.folder, name)
        try:
            with refusing(Path(name)), path.open("xb") as file:
                async for piece in _body(request, limit, name):
                    file.write(piece)
        except BaseException:
            desk.uploads.discard(key)
            raise
        return _json(key)

    async def command(request: Request) -> Response:
        if (found := COMMANDS.get(request.path_params["name"])) is None:
            raise HTTPException(404)
        try:
            given = json.loads(b"".join([piece async for piece in _body(request, _LONGEST_COMMAND, "The request")]))
            work = partial(found.work, desk, **given)
        except (ValueError, TypeError, RecursionError):
            raise InputError("The request is not a JSON object.") from None

        def checked() -> object:
            try:
                return work()
            except ValidationError as error:
                first = error.errors()[0]
                raise InputError(f"{'.'.join(map(str, first['loc']))}: {first['msg']}.") from None

        try:
            result = await asyncio.wrap_future(desk.submit(checked, found.title))
        except asyncio.CancelledError:
            raise StoppedError("The app is closing.") from None
        if not isinstance(result, Download):
            return _json(result)
        headers = {"Content-Disposition": "attachment", "X-Name": quote(legible(result.name))}
        headers["X-Note"] = quote(legible(result.note))
        return Response(result.content, headers=headers, media_type="application/octet-stream")

    async def refused(request: Request, error: Exception) -> Response:
        if isinstance(error, HTTPException):
            return _json({"error": error.detail}, error.status_code)
        if isinstance(error, InputError):
            return _json({"error": desk.told(error)}, 400)
        return _json({"error": str(error), "stopped": isinstance(error, StoppedError)}, 409)

    @asynccontextmanager
    async def lifespan(app: Starlette) -> AsyncIterator[None]:
        desk.state()
        yield
        desk.close()

    routes = [
        Route("/", page),
        Route("/page/{name:path}", page),
        Route("/api/state", state),
        Route("/api/shown/{version:int}/{part}", shown),
        Route("/api/cancel", cancel, methods=["POST"]),
        Route("/api/upload", upload, methods=["POST"]),
        Route("/api/do/{name}", command, methods=["POST"]),
    ]
    errors = HTTPException, InputError, OutdatedError, StoppedError, ClientDisconnect
    return Starlette(routes=routes, exception_handlers=dict.fromkeys(errors, refused), lifespan=lifespan)


def listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port))
    except OSError:
        raise InputError(f"Port {port} is in use, or is not allowed. Choose another, or leave --port out.") from None
    # Without this each verdict would wait 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def server_of(guard: Guard) -> uvicorn.Server:
    """It logs no requests, as the first of them holds the token."""
    quiet = {"log_level": "warning", "access_log": False, "server_header": False}
    return uvicorn.Server(uvicorn.Config(guard, ws="none", proxy_headers=False, timeout_graceful_shutdown=1, **quiet))


def serve(files: Files, port: int, open_browser: bool) -> None:
    """Until it is interrupted."""
    with listening(port) as listener:
        guard = Guard(application(Desk(files)), listener.getsockname()[1])
        print(guard.address, flush=True)
        print("The app runs until this window is closed, or Ctrl+C is pressed.", file=sys.stderr, flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[guard.launch_address], daemon=True).start()
        with suppress(KeyboardInterrupt):
            server_of(guard).run([listener])
