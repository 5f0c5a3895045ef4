"""Ending on Ctrl-C or `kill`, by the way that cleans up if that is possible."""

import os
import signal
from threading import Event, Thread

_PATIENCE_SECONDS = 3


def end_on_signals(status: int) -> None:
    """Make Ctrl-C and `kill` end the command.

    Both raise KeyboardInterrupt. Python cannot do that while it is inside foma, so then the process just ends.
    """
    if os.name != "posix":
        return
    heard = Event()

    def interrupt(*_: object) -> None:
        heard.set()
        raise KeyboardInterrupt

    def watch() -> None:
        while number := os.read(reader, 1):
            if signal.getsignal(number[0]) is interrupt and not heard.wait(_PATIENCE_SECONDS):
                os.write(2, b"pattarai: interrupted\n")
                os._exit(status)
            heard.clear()

    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    signal.set_wakeup_fd(writer)
    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, interrupt)
    Thread(target=watch, daemon=True).start()
