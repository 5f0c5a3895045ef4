"""What every request must pass before the API sees it, and the headers that every answer gets."""

import asyncio
from collections.abc import Collection

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


class Gate:
    def __init__(self, app: ASGIApp, max_bytes: int, seconds: float, hosts: Collection[str] | None) -> None:
        self._app, self._max_bytes, self._seconds, self._hosts = app, max_bytes, seconds, hosts

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        try:
            unread: list[Message] = [{"type": "http.request", "body": await self._admit(scope, receive)}]
        except HTTPException as refusal:
            await JSONResponse({"error": refusal.detail}, refusal.status_code)(scope, receive, send_with_headers)
            return

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        await self._app(scope, replay, send_with_headers)

    async def _admit(self, scope: Scope, receive: Receive) -> bytes:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
        # Any web page could otherwise reach a local server, by pointing a name of its own at this machine.
        if self._hosts is not None and name not in self._hosts:
            raise HTTPException(400, f"This server answers only as {', '.join(self._hosts)}.")
        try:
            async with asyncio.timeout(self._seconds):
                body = await self._read(receive, self._max_bytes - len(scope["query_string"]))
        except TimeoutError:
            raise HTTPException(408, f"The request did not arrive within {self._seconds:g} s.") from None
        if body and headers.get("content-type", "").partition(";")[0].strip().lower() != "application/json":
            raise HTTPException(415, "Send JSON, with the header Content-Type: application/json.")
        return body

    async def _read(self, receive: Receive, room: int) -> bytes:
        """Bytes are counted as they come, since a request need not declare its length."""
        body, more = bytearray(), True
        while more:
            message = await receive()
            body += message.get("body", b"")
            more = message.get("more_body", False)
            if len(body) > room:
                raise HTTPException(413, f"The request is larger than {self._max_bytes:,} bytes. Send less at a time.")
        return bytes(body)
