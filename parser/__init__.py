"""Sentences: the chart parser, ranked trees, subjects and diagnostics."""

from .choices import Claim, Discriminant, discriminants, narrow
from .dependencies import to_conllu
from .explanation import Explanation, explain
from .parser import Parser
from .result import Result
from .trees import Diagnostic, Leaf, Parse, Phrase, Subject
from .treetext import brackets, draw_tree

__all__ = [
    "Claim",
    "Diagnostic",
    "Discriminant",
    "Explanation",
    "Leaf",
    "Parse",
    "Parser",
    "Phrase",
    "Result",
    "Subject",
    "brackets",
    "discriminants",
    "draw_tree",
    "explain",
    "narrow",
    "to_conllu",
]
