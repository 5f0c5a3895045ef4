"""Sentences: the chart parser, ranked trees, subjects and diagnostics."""

from importlib import import_module
from typing import TYPE_CHECKING

from .explaining.discriminants import Claim, Discriminant, discriminants, narrow
from .explaining.explanation import Explanation, explain
from .output.conllu import to_conllu
from .output.text import brackets, draw_tree
from .parser import Parser
from .result import Result
from .trees import Argument, Diagnostic, Leaf, Parse, Phrase, Subject

if TYPE_CHECKING:
    from .proofreading import Finding, Proofreader

__all__ = [
    "Argument",
    "Claim",
    "Diagnostic",
    "Discriminant",
    "Explanation",
    "Finding",
    "Leaf",
    "Parse",
    "Parser",
    "Phrase",
    "Proofreader",
    "Result",
    "Subject",
    "brackets",
    "discriminants",
    "draw_tree",
    "explain",
    "narrow",
    "to_conllu",
]


def __getattr__(name: str) -> object:
    if name in ("Finding", "Proofreader"):  # imported on first use, since every parse pays for this file's imports
        return getattr(import_module(".proofreading", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
