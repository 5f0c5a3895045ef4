"""The syntax-rule notation: read, check, compile."""

from .model import Grammar

__all__ = ["Grammar"]
