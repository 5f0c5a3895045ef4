"""The JSON API and its page. It needs the `serve` extra."""

from .app import create_app

__all__ = ["create_app"]
