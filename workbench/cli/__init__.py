"""The command line. Each module in `commands` is one command, and is imported only when it is run."""

from .app import main

__all__ = ["main"]
