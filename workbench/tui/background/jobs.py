"""Slow work, kept off the UI's thread."""

from collections.abc import Callable

from textual.message import Message
from textual.widget import Widget
from textual.worker import get_current_worker

from ....core.errors import PattaraiError
from ....parser.engine.host import STOP
from ..messages import Failed


def start_job(
    owner: Widget, name: str, job: Callable[[], Message | None], *, latest_only: bool = True, stoppable: bool = True
) -> None:
    """Run `job` in a thread, and post the owner what it returns, or `Failed`.

    With `latest_only`, a later job of the same name silences this one. A job that is silenced or
    cancelled also stops parsing, if it is `stoppable`.
    """

    def work() -> None:
        STOP.set(get_current_worker().cancelled_event if stoppable else None)
        try:
            message = job()
        except (PattaraiError, OSError) as error:
            message = Failed(str(error))
        except Exception as error:  # a fault of ours must not take the user's open files down with it
            message = Failed(f"Pattarai has a fault in '{name}': {error!r}")
        if message and not get_current_worker().is_cancelled:
            owner.post_message(message)

    owner.run_worker(work, name, group=name, exclusive=latest_only, thread=True)
