"""The `spell` command."""

from .checking import command

__all__ = ["command"]
