"""Writing lexc: the graph of morph order as continuation classes, and lists of stems."""

from collections.abc import Callable, Iterable

from ...model import END, STEM, Arc, Model, Morph, Rule
from ..foma_symbols import code, lexc_escaped, split_symbols

Naming = Callable[[Morph | Rule], list[str]]
_Lexicon = tuple[int, str]  # a node of the graph and, for as long as it matters, the word's class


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


class _Writer:
    def __init__(self, model: Model, naming: Naming) -> None:
        self._model, self._naming = model, naming
        self._multichar: set[str] = set()
        self._depends_on_class = self._nodes_that_depend_on_class()
        self._wanted: dict[_Lexicon, None] = {}
        self._stems: dict[str, list[str]] = {}  # the lexicons that spell out a stem between prefixes and suffixes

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
        return self._text([f"{self._class_code(name)} Class_{name} ;" for name in self._model.starts])

    def prefixed_words(self) -> str:
        starts = self._model.prefixed_starts
        return self._text([line for name, arcs in starts.items() for line in self._entries(arcs, name)] or ["Root ;"])

    def _class_code(self, name: str) -> str:
        return _pair([code(name)], split_symbols(self._model.classes[name].marker), self._multichar)

    def _text(self, root: list[str]) -> str:
        lines = ["LEXICON Root", *root]
        for name, arcs in self._model.starts.items():
            # A class with no whole word loops on itself, which is lexc for a dead end.
            lines += ["", f"LEXICON Class_{name}", *(self._entries(arcs, name) or [f"Class_{name} ;"])]
        written = 0
        while written < len(self._wanted):
            for node, name in list(self._wanted)[written:]:
                lines += ["", f"LEXICON Slot_{node}_{name}", *self._entries(self._model.arcs[node], name)]
                written += 1
        for name, entries in self._stems.items():
            lines += ["", f"LEXICON {name}", *entries]
        return _document(self._multichar, lines)

    def _entries(self, arcs: list[Arc], word_class: str) -> list[str]:
        return [self._entry(arc, word_class) for arc in arcs if self._leads_on(arc, word_class, set())]

    def _leads_on(self, arc: Arc, word_class: str, visited: set[int]) -> bool:
        """foma ends the word at a lexicon with no entries, so a dead end must not be written at all."""
        if arc.morph >= 0:
            morph = self._model.morphs[arc.morph]
            if morph.classes is not None and word_class not in morph.classes:
                return False
            if morph.continues or morph.join:
                return True
        if arc.target == END:
            return True
        if arc.target in visited:
            return False
        visited.add(arc.target)
        return any(self._leads_on(onward, word_class, visited) for onward in self._model.arcs[arc.target])

    def _entry(self, arc: Arc, word_class: str) -> str:
        if arc.morph == STEM:
            name = f"Stem_{arc.target}_{word_class}"
            self._stems[name] = [f"{lexc_escaped(sound)} {name} ;" for sound in sorted(self._model.script.alphabet)]
            self._stems[name].append(f"{self._class_code(word_class)} {self._continuation(arc, word_class)} ;")
            return f"{name} ;"
        step = (
            self._model.morphs[arc.morph] if arc.morph >= 0 else self._model.rules[arc.rule] if arc.rule >= 0 else None
        )
        lower = split_symbols(step.underlying) if isinstance(step, Morph) else []
        # The code comes after the sounds, so that look-up follows one path for as long as it can.
        upper = [""] * len(lower) + (self._naming(step) if step else [])
        pair = _pair(upper, lower, self._multichar) + " " if upper else ""
        comment = f" ! {step.name}" if step else ""
        return f"{pair}{self._continuation(arc, word_class)} ;{comment}"

    def _continuation(self, arc: Arc, word_class: str) -> str:
        morph = self._model.morphs[arc.morph] if arc.morph >= 0 else None
        if morph and morph.continues:
            return f"Class_{morph.continues}"
        if arc.target == END or (morph and morph.join):
            return "#"
        name = word_class if arc.target in self._depends_on_class else ""
        self._wanted[arc.target, name] = None
        return f"Slot_{arc.target}_{name}"
