import ipaddress
import socket
from importlib.util import find_spec
from pathlib import Path

import click

from ....core.errors import PattaraiError
from ..loading import find_workspace, note
from ..options import workspace_option


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes a free one.")
@click.option("--max-bytes", type=click.IntRange(1), default=100_000, show_default=True, help="The largest request.")
@click.option(
    "--timeout",
    type=click.FloatRange(0, 3600, min_open=True),
    default=10.0,
    show_default=True,
    metavar="SECONDS",
    help="The most time for one request.",
)
@workspace_option
def command(host: str, port: int, max_bytes: int, timeout: float, folder: Path | None) -> None:
    """Serve a JSON API and a web page, which follow edits to the workspace and change no file."""
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise PattaraiError("`pattarai serve` needs FastAPI and Uvicorn: pip install 'pattarai[serve]'")
    import uvicorn

    from ...web import create_app

    workspace = find_workspace(folder)
    with _listen(host, port) as listener:
        address, port = listener.getsockname()[:2]
        is_local = ipaddress.ip_address(address).is_loopback
        hosts = list(dict.fromkeys([address, "localhost", host.lower()])) if is_local else None
        app = create_app(workspace, max_bytes=max_bytes, seconds=timeout, hosts=hosts, report=note)
        if not is_local:
            note("anyone who can reach this machine can use the server: it asks for no password")
        note(f"serving on http://{f'[{address}]' if ':' in address else address}:{port}/ ; Ctrl-C stops it")
        uvicorn.Server(uvicorn.Config(app, log_level="warning", ws="none", timeout_graceful_shutdown=2)).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    """Open the port. This comes before the grammar is built, so that a port in use is reported at once."""
    if not host.strip():  # to a socket, this would mean every address
        raise PattaraiError("--host is empty. Leave it out to serve only this machine.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (")[0].lower()
        raise PattaraiError(f"Cannot listen on {host}, port {port}: {cause}. Try another --port or --host.") from None
