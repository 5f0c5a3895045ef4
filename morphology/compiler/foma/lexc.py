"""Writing lexc: the graph of morph order as continuation classes, and lists of stems."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from ...model import END, STEM, Arc, Model, Morph, Rule
from ..foma_symbols import code, lexc_escaped, split_symbols

Naming = Callable[[Morph | Rule], list[str]]
_Lexicon = tuple[int, str]  # a node of the graph and, for as long as it matters, the word's class


class _Entry(NamedTuple):
    pair: str  # empty, or the two sides and a space
    continuation: str
    comment: str = ""


def morph_codes(step: Morph | Rule) -> list[str]:
    """The analyser's upper side holds morphs alone; it recovers the rules from their order."""
    return [code(step.name)] if isinstance(step, Morph) else []


def suffix_lexc(model: Model, naming: Naming = morph_codes) -> str:
    """All that can follow a stem, beginning with the code of its class."""
    return _Writer(model, naming).suffixes()


def prefixed_lexc(model: Model, naming: Naming = morph_codes) -> str:
    """Whole words by the rules that have prefixes, over any stem. The code of its class follows the stem."""
    return _Writer(model, naming).prefixed_words()


def stem_lexc(pairs: Iterable[tuple[list[str], list[str]]]) -> str:
    """A list of (upper, lower) strings of symbols."""
    multichar: set[str] = set()
    lines = sorted({f"{_pair(upper, lower, multichar)} # ;" for upper, lower in pairs})
    return _document(multichar, ["LEXICON Root", *lines])


def _pair(upper: list[str], lower: list[str], multichar: set[str]) -> str:
    multichar.update(symbol for symbol in upper + lower if len(symbol) > 1)
    return _side(upper) if upper == lower else f"{_side(upper)}:{_side(lower)}"


def _side(symbols: list[str]) -> str:
    if all(symbols):
        return lexc_escaped("".join(symbols)) or "0"
    return "".join(lexc_escaped(symbol) or "0" for symbol in symbols)


def _document(multichar: set[str], lines: list[str]) -> str:
    declarations = ["Multichar_Symbols", *map(lexc_escaped, sorted(multichar)), ""] if multichar else []
    return "\n".join([*declarations, *lines, ""])


def _merged(lexicons: dict[str, list[_Entry]]) -> dict[str, list[_Entry]]:
    """One lexicon for each set that continue alike. Most classes end alike, and lexc is slow with many lexicons."""
    merged: dict[str, list[_Entry]] = {}
    standing_for: dict[str, str] = {}
    by_content: dict[tuple[_Entry, ...], str] = {}
    open_names: set[str] = set()
    on_a_loop: set[str] = set()

    def visit(name: str) -> str:
        if name in open_names:
            on_a_loop.add(name)  # It is referred to by its own name before its content is known, so it must stay.
        elif name in lexicons and name not in standing_for and name.startswith("Slot_"):
            open_names.add(name)
            entries = renamed(lexicons[name])
            open_names.remove(name)
            standing_for[name] = name if name in on_a_loop else by_content.setdefault(tuple(entries), name)
            if standing_for[name] == name:
                merged[name] = entries
        return standing_for.get(name, name)

    def renamed(entries: list[_Entry]) -> list[_Entry]:
        return [_Entry(pair, visit(continuation), comment) for pair, continuation, comment in entries]

    return {name: renamed(entries) for name, entries in lexicons.items() if not name.startswith("Slot_")} | merged


class _Writer:
    def __init__(self, model: Model, naming: Naming) -> None:
        self._model, self._naming = model, naming
        self._multichar: set[str] = set()
        self._depends_on_class = self._nodes_that_depend_on_class()
        self._wanted: dict[_Lexicon, None] = {}
        self._stems: dict[str, list[_Entry]] = {}  # the lexicons that spell out a stem between prefixes and suffixes
        self._pair_of = cache(self._written_pair)
        self._known_to_lead_on: set[_Lexicon] = set()

    def _nodes_that_depend_on_class(self) -> set[int]:
        morphs = self._model.morphs
        found: set[int] = set()

        def depends(arc: Arc) -> bool:
            morph = morphs[arc.morph] if arc.morph >= 0 else None
            if arc.morph == STEM or (morph and morph.classes is not None):
                return True
            return arc.target in found and not (morph and (morph.continues or morph.join))

        while more := {
            node for node, arcs in enumerate(self._model.arcs) if node not in found and any(map(depends, arcs))
        }:
            found |= more
        return found

    def suffixes(self) -> str:
        return self._text([_Entry(self._class_code(name), f"Class_{name}") for name in self._model.starts])

    def prefixed_words(self) -> str:
        starts = self._model.prefixed_starts
        entries = [entry for name, arcs in starts.items() for entry in self._entries(arcs, name)]
        return self._text(entries or [_Entry("", "Root")])

    def _class_code(self, name: str) -> str:
        return _pair([code(name)], split_symbols(self._model.classes[name].marker), self._multichar) + " "

    def _text(self, root: list[_Entry]) -> str:
        lexicons = {"Root": root}
        for name, arcs in self._model.starts.items():
            # A class with no whole word loops on itself, which is lexc for a dead end.
            lexicons[f"Class_{name}"] = self._entries(arcs, name) or [_Entry("", f"Class_{name}")]
        written = 0
        while written < len(self._wanted):
            for node, name in list(self._wanted)[written:]:
                lexicons[f"Slot_{node}_{name}"] = self._entries(self._model.arcs[node], name)
                written += 1
        lines = []
        for name, entries in _merged(lexicons | self._stems).items():
            lines += ["", f"LEXICON {name}", *(f"{pair}{onward} ;{comment}" for pair, onward, comment in entries)]
        return _document(self._multichar, lines[1:])

    def _entries(self, arcs: list[Arc], word_class: str) -> list[_Entry]:
        """foma ends the word at a lexicon with no entries, so a dead end must not be written at all."""
        return [self._entry(arc, word_class) for arc in arcs if self._leads_on(arc, word_class, set())]

    def _leads_on(self, arc: Arc, word_class: str, visited: set[int]) -> bool:
        if arc.morph >= 0:
            morph = self._model.morphs[arc.morph]
            if morph.classes is not None and word_class not in morph.classes:
                return False
            if morph.continues or morph.join:
                return True
        if arc.target == END or (arc.target, word_class) in self._known_to_lead_on:
            return True
        if arc.target in visited:
            return False
        visited.add(arc.target)
        for onward in self._model.arcs[arc.target]:
            if self._leads_on(onward, word_class, visited):
                self._known_to_lead_on.add((arc.target, word_class))
                return True
        return False

    def _entry(self, arc: Arc, word_class: str) -> _Entry:
        if arc.morph == STEM:
            name = f"Stem_{arc.target}_{word_class}"
            sounds = sorted(self._model.script.alphabet)
            self._stems[name] = [_Entry(f"{lexc_escaped(sound)} ", name) for sound in sounds]
            self._stems[name].append(_Entry(self._class_code(word_class), self._continuation(arc, word_class)))
            return _Entry("", name)
        pair, comment = self._pair_of(arc.morph, arc.rule)
        return _Entry(pair, self._continuation(arc, word_class), comment)

    def _written_pair(self, morph: int, rule: int) -> tuple[str, str]:
        step = self._model.morphs[morph] if morph >= 0 else self._model.rules[rule] if rule >= 0 else None
        lower = split_symbols(step.underlying) if isinstance(step, Morph) else []
        # The code comes after the sounds, so that look-up follows one path for as long as it can.
        upper = [""] * len(lower) + (self._naming(step) if step else [])
        return _pair(upper, lower, self._multichar) + " " if upper else "", f" ! {step.name}" if step else ""

    def _continuation(self, arc: Arc, word_class: str) -> str:
        morph = self._model.morphs[arc.morph] if arc.morph >= 0 else None
        if morph and morph.continues:
            return f"Class_{morph.continues}"
        if arc.target == END or (morph and morph.join):
            return "#"
        name = word_class if arc.target in self._depends_on_class else ""
        self._wanted[arc.target, name] = None
        return f"Slot_{arc.target}_{name}"
