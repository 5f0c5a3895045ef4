"""The application: routes, the time limit, and one shape for every error."""

from collections.abc import Callable, Collection
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import anyio
from fastapi import FastAPI, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from ...core.errors import PattaraiError, SourceError
from ..workspace import Workspace
from . import schemas
from .following import Follower
from .operations import OPERATIONS, Answer, Deadline, Operation
from .request_checks import Gate

_ASSETS = Path(__file__).parent / "assets"
_WORKERS = 4  # more threads would only share the same interpreter
_ERRORS: dict[int | str, dict[str, Any]] = {
    status: {"model": schemas.Error, "description": description}
    for status, description in {
        400: "The request cannot be read, or the grammar can make nothing of it.",
        408: "The request did not arrive in time.",
        409: "The workspace's data file for this tool is missing or has a mistake.",
        413: "The request is too large, or too much work for the time limit.",
        415: "The body is not declared as JSON.",
        422: "A field is missing, unknown or wrong.",
    }.items()
}


def create_app(
    workspace: Workspace,
    *,
    max_bytes: int = 100_000,
    seconds: float = 10.0,
    hosts: Collection[str] | None = None,
    report: Callable[[str], None] | None = None,
) -> FastAPI:
    """An ASGI application that follows edits to the workspace. `hosts` are the only names that it answers to."""
    follower = Follower(workspace, report or (lambda _: None))
    # FastAPI's own pages of documentation load their scripts from the network.
    app = FastAPI(title="Pattarai", version=version("pattarai"), docs_url=None, redoc_url=None)
    app.add_middleware(Gate, max_bytes=max_bytes, seconds=seconds, hosts=hosts)
    for kind in (HTTPException, RequestValidationError, PattaraiError):
        app.add_exception_handler(kind, _refusal)
    workers = anyio.CapacityLimiter(_WORKERS)
    for operation in OPERATIONS:
        _add_routes(app, operation, follower, seconds, workers)

    @app.get("/api/status", operation_id="status")
    def status() -> schemas.Status:
        """Whether the workspace has changed, and any mistakes in it."""
        build = follower.current()
        try:
            examples, problems = build.examples, follower.problems
        except SourceError as error:
            examples, problems = [], [*follower.problems, str(error)]
        name = workspace.root.resolve().name if workspace.root else "built-in grammar"
        return schemas.Status(workspace=name, revision=follower.revision, problems=problems, examples=examples)

    @app.get("/", include_in_schema=False)
    def page() -> FileResponse:
        return FileResponse(_ASSETS / "index.html")

    app.mount("/assets", StaticFiles(directory=_ASSETS))
    return app


def _add_routes(
    app: FastAPI, operation: Operation, follower: Follower, seconds: float, workers: anyio.CapacityLimiter
) -> None:
    async def answer(request: schemas.Request, response: Response) -> Answer:
        build = await anyio.to_thread.run_sync(follower.current)  # a rebuild does not count against the limit
        if follower.problems:
            response.headers["Pattarai-Stale"] = "true"
        try:
            with anyio.fail_after(seconds):
                work = partial(operation.work, build, request, Deadline(seconds))
                return await anyio.to_thread.run_sync(work, abandon_on_cancel=True, limiter=workers)
        except TimeoutError:
            raise HTTPException(413, f"This takes more than the limit of {seconds:g} s. Send less at a time.") from None

    name = operation.work.__name__
    for method, source in (("POST", operation.request), ("GET", Annotated[operation.request, Query()])):

        async def endpoint(request: Any, response: Response) -> Answer:
            return await answer(request, response)

        endpoint.__annotations__["request"] = source  # where FastAPI learns the schema
        app.add_api_route(
            f"/api/{name}",
            endpoint,
            methods=[method],
            operation_id=name if method == "POST" else f"{name}_by_query",
            summary=name.capitalize(),
            description=operation.work.__doc__,
            response_model=operation.answer,
            response_model_exclude_unset=True,
            responses=_ERRORS,
        )


def _refusal(request: Request, error: Exception) -> JSONResponse:
    headers = None
    if isinstance(error, RequestValidationError):
        status, message = 422, "; ".join(map(_describe, error.errors()))
    elif isinstance(error, HTTPException):
        hint = ": /openapi.json describes the API." if error.status_code in (404, 405) else ""
        status, message, headers = error.status_code, error.detail + hint, error.headers
    else:
        status, message = 409 if isinstance(error, SourceError) else 400, str(error)
    return JSONResponse({"error": message.encode(errors="replace").decode()}, status, headers)


def _describe(fault: dict[str, Any]) -> str:
    if fault["type"] == "json_invalid":
        return f"the body is not valid JSON at character {fault['loc'][-1]}: {fault['ctx']['error']}"
    return f"{'.'.join(map(str, fault['loc'][1:] or fault['loc']))}: {fault['msg']}"
