"""Rules and morphs into one graph of morph order, in which each shared tail stands once."""

from collections.abc import Sequence
from itertools import product

from ...core.errors import Problems, did_you_mean
from ..model import END, STEM, SUFFIX_BOUNDARY, WORD_BOUNDARY, Arc, Morph
from .notation.inventory import TRIGGER, Classes
from .notation.morphs import Morphs
from .notation.rules import Definition, Expression, Group, RuleSet, Slot

_DEEPEST_TAILS = 60


class Graph:
    def __init__(self, rules: RuleSet, morphs: Morphs, classes: Classes, problems: Problems) -> None:
        self.rules = [definition.rule for definition in rules.definitions]
        self.arcs: list[list[Arc]] = [[]]  # node 0 is END
        self.starts: dict[str, list[Arc]] = {}
        self.prefixed_starts: dict[str, list[Arc]] = {}
        self._before_root = False  # whether the slots that are being built are prefixes
        self._placed = True  # False in a tail that no rule uses, which could be meant for either side of a root
        self._morphs, self._problems, self._broken = morphs, problems, rules.broken
        self._rules_lost, self._names_known = rules.lost, rules.complete and morphs.complete
        self._tails: dict[str, list[tuple[int, Definition]]] = {}
        self._entries: dict[tuple[str, int], int] = {}
        self._open_tails: list[str] = []

        for number, definition in enumerate(rules.definitions):
            if definition.classes is None:
                self._tails.setdefault(definition.rule.name, []).append((number, definition))
        for number, definition in enumerate(rules.definitions):
            if definition.classes is not None:
                first = self._prefixed(definition) if definition.prefixes else self._build(definition.body, END)
                for name in definition.classes:
                    self.starts.setdefault(name, [])
                    starts = self.prefixed_starts if definition.prefixes else self.starts
                    starts.setdefault(name, []).append(Arc(first, rule=number))
        self._check_tails()
        self._check_morphs(classes)
        self._check_silent_loops()

    @property
    def rules_lost(self) -> bool:
        """Whether a rule could not be read or used, so that a class may only seem to have none."""
        return self._rules_lost

    def _node(self, arcs: list[Arc]) -> int:
        self.arcs.append(arcs)
        return len(self.arcs) - 1

    def _prefixed(self, definition: Definition) -> int:
        """The first node of a rule with slots before its root.

        A slot on both sides of the root holds circumfixes. It has one morph in any word, so the rule is built
        once for each of them.
        """
        assert isinstance(definition.body, Group)
        before, behind = definition.prefixes, definition.body.parts
        names = [{part.name for part in side if isinstance(part, Slot)} for side in (before, behind)]
        paired = sorted(name for name in names[0] & names[1] if self._morphs.slots.get(name))
        arcs = []
        for numbers in product(*(self._morphs.slots[name] for name in paired)):
            chosen = dict(zip(paired, numbers, strict=True))
            node = self._node([Arc(self._side(behind, chosen, END), morph=STEM)])
            self._before_root = True
            arcs.append(Arc(self._side(before, chosen, node)))
            self._before_root = False
        return self._node(arcs)

    def _side(self, parts: Sequence[Expression], chosen: dict[str, int], after: int) -> int:
        """The slots on one side of the root. A slot with a `chosen` morph gives the half that belongs on this side."""
        for part in reversed(parts):
            if isinstance(part, Slot) and part.name in chosen:
                number = chosen[part.name]
                if self._morphs.all[number].is_prefix != self._before_root:
                    number = self._morphs.second_halves.get(number, -1)
                after = self._node([Arc(after, morph=number)])
            else:
                after = self._build(part, after)
        return after

    def _build(self, expression: Expression, after: int) -> int:
        """The node from which `expression` leads to `after`."""
        if isinstance(expression, Slot):
            return self._slot(expression, after)
        if expression.kind == "sequence":
            for part in reversed(expression.parts):
                after = self._build(part, after)
            return after
        if expression.kind == "choice":
            return self._node([Arc(self._build(part, after)) for part in expression.parts])
        node = self._node([Arc(after)])
        self.arcs[node].append(Arc(self._build(expression.parts[0], node if expression.kind == "repeated" else after)))
        return node

    def _slot(self, slot: Slot, after: int) -> int:
        if slot.name in self._tails:
            return self._tail(slot, after)
        if slot.name not in self._morphs.slots:
            if slot.name == "root":
                hint = "Put the brackets round the other slots: name=(a|b)+root+(c|d)"
                self._problems.error(slot.place, "'root' can only stand once in a rule, outside any choice", hint)
                self._rules_lost = True
            elif self._names_known and slot.name not in self._broken:
                hint = did_you_mean(
                    slot.name, [*self._tails, *self._morphs.slots], "Define it in morphs/ or as a rule."
                )
                self._problems.error(slot.place, f"'{slot.name}' is neither a morph nor a rule", hint)
            return self._node([])
        numbers = self._morphs.slots[slot.name]
        if fault := next(filter(None, (self._misplaced(number, slot) for number in numbers)), None):
            self._problems.error(slot.place, f"'{slot.name}' holds {fault[0]}", fault[1])
        return self._node([Arc(after, morph=number) for number in numbers])

    def _misplaced(self, number: int, slot: Slot) -> tuple[str, str] | None:
        """What kind of morph this is, and what to do, if it cannot stand in this slot."""
        morph = self._morphs.all[number]
        is_word = bool(morph.continues or morph.join)
        if number in self._morphs.second_halves:
            return "a circumfix", f"Write it on both sides of the root, with no ? or *: {slot.name}+root+{slot.name}"
        if morph.is_prefix and self._placed and not self._before_root:
            return "a prefix", "Put it before root, or give it a marker in place of its prefix."
        if self._before_root and morph.underlying and not morph.is_prefix:
            return "another word" if is_word else "a suffix", "Put it after root, or give it a prefix and no marker."
        if is_word != slot.continues:
            return ("another word", "Write '>' before it.") if is_word else ("a suffix", "Write '+' before it.")
        return None

    def _tail(self, slot: Slot, after: int) -> int:
        key = (slot.name, after)
        if key not in self._entries:
            if slot.name in self._open_tails or len(self._open_tails) > _DEEPEST_TAILS:
                hint = "A rule may use itself only as its last slot; use * to repeat a slot."
                self._problems.error(
                    slot.place, f"'{slot.name}' is nested inside itself, which is not finite-state", hint
                )
                return self._node([])
            node = self._entries[key] = self._node([])
            self._open_tails.append(slot.name)
            for number, definition in self._tails[slot.name]:
                self.arcs[node].append(Arc(self._build(definition.body, after), rule=number))
            self._open_tails.pop()
        return self._entries[key]

    def _check_tails(self) -> None:
        used = {name for name, _ in self._entries}
        for name, definitions in self._tails.items():
            place = definitions[0][1].rule.place
            if name in self._morphs.slots:
                self._problems.error(place, f"'{name}' names both a rule and a morph", "Rename one of them.")
            elif name not in used and not self._rules_lost:
                self._problems.warn(place, f"no rule uses '{name}'", "A rule for whole words has root among its slots.")
                self._placed = False
                self._tail(Slot(name, place), END)  # to find its mistakes all the same

    def _check_morphs(self, classes: Classes) -> None:
        if self._rules_lost or not classes.complete:
            return
        used = {arc.morph for arcs in self.arcs for arc in arcs}
        for number, morph in enumerate(self._morphs.all):
            if number not in used and morph.closes is None:
                self._problems.warn(morph.place, f"no rule uses the morph '{morph.name}'")
            if morph.continues and morph.continues not in self.starts:
                message = f"'{morph.name}' continues in the class '{morph.continues}', which has no rule"
                self._problems.error(morph.place, message, classes.hint(morph.continues))
            for name in morph.classes or []:
                if name not in self.starts and name not in classes.declared:
                    self._problems.warn(morph.place, f"'{name}' is not a class", classes.hint(name))

    def _check_silent_loops(self) -> None:
        """A loop over morphs with no sound would give a word endless analyses."""
        morphs = self._morphs.all

        def silent_steps(node: int | str) -> list[int | str]:
            arcs = self.starts.get(node, []) if isinstance(node, str) else self.arcs[node]
            silent = [arc for arc in arcs if arc.morph < 0 or _is_silent(morphs[arc.morph])]
            return [(arc.morph >= 0 and morphs[arc.morph].continues) or arc.target for arc in silent]

        for node, arcs in enumerate(self.arcs):
            for arc in arcs:
                if arc.morph >= 0 and _is_silent(morph := morphs[arc.morph]):
                    reached: list[int | str] = [morph.continues or arc.target]
                    for step in reached:
                        reached += [target for target in silent_steps(step) if target not in reached]
                    if node in reached:
                        message = f"'{morph.name}' has no sound and can repeat without end"
                        self._problems.error(morph.place, message, "Use ? in place of * for its slot.")


def _is_silent(morph: Morph) -> bool:
    return not morph.join and not TRIGGER.sub("", morph.underlying).strip(SUFFIX_BOUNDARY + WORD_BOUNDARY)
