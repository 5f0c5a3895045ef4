"""Workspaces, and the ways to work in one: the command line, the terminal UI, pictures and reports."""

from .workspace import Workspace

__all__ = ["Workspace"]
