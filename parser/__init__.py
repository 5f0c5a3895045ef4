"""Sentences: the chart parser, ranked trees, subjects and diagnostics."""

from .dependencies import to_conllu
from .parser import Parser
from .result import Result
from .trees import Diagnostic, Leaf, Parse, Phrase, Subject
from .treetext import brackets, draw_tree

__all__ = ["Diagnostic", "Leaf", "Parse", "Parser", "Phrase", "Result", "Subject", "brackets", "draw_tree", "to_conllu"]
