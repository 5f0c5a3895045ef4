"""From a derivation to a parse: the flat tree, each word's head, and what the rules said on the way."""

from collections.abc import Iterable

from ...grammar.model import UNIT, Mark, is_shown
from ...morphology import Morphology
from ..engine.chart import distance
from ..engine.forest import Derivation
from ..engine.host import deep_stack
from ..engine.lattice import Choice, Lattice, Word
from ..engine.machine import Machine
from ..engine.states import Step
from ..trees import Leaf, PackedFeatures, Parse, Phrase, RuleUse, Weight, first_position
from .arguments import Arguments
from .daughters import Daughter, fill_in
from .diagnostics import Fault, Trial, diagnostics_of, fault_of, word_fault
from .fragments import FRAGMENT
from .punctuation import place_punctuation
from .subjects import Subjects

_NO_RELATION = "dep"
_Nodes = list[Phrase | Leaf]


class ParseBuilder:
    """Builds one parse. Without `is_clean`, which tries corrections, its diagnostics suggest none."""

    def __init__(
        self, machine: Machine, morphology: Morphology, lattice: Lattice, is_clean: Trial | None = None
    ) -> None:
        self._machine, self._morphology, self._lattice = machine, morphology, lattice
        self._grammar = machine.grammar
        self._subjects = Subjects(machine)
        self._arguments = Arguments(machine)
        self._leaves: list[Leaf] = []
        self._faults: list[Fault] = []
        self._is_clean = is_clean
        self._rules: list[RuleUse] = []
        self._weights: list[Weight] = []

    def whole(self, derivation: Derivation) -> Parse:
        with deep_stack:
            nodes, head = self._build(derivation)
        tree = nodes[0] if len(nodes) == 1 and isinstance(nodes[0], Phrase) else self._root(nodes, head)
        return self._finish(tree, derivation.score)

    def fragments(self, pieces: Iterable[tuple[Derivation | int, int]]) -> Parse:
        """The last piece heads the others, as the last word of a sentence does."""
        score = 0
        built: list[tuple[_Nodes, Leaf]] = []
        for piece, weight in pieces:
            if isinstance(piece, int):
                start, end, leaf = piece, piece + 1, _bare_leaf(self._lattice.words[piece])
                self._leaves.append(leaf)
                built.append(([leaf], leaf))
            else:
                start, end, score = piece.node.start, piece.node.end, score + piece.score
                with deep_stack:
                    built.append(self._build(piece))
            score += weight
            self._weigh([Mark(FRAGMENT, weight)], start, end)
        root = built[-1][1] if built else None
        for nodes, head in built:
            _holder(nodes, head).role = FRAGMENT
            if root and head is not root:
                head.head, head.relation = root.position, _NO_RELATION
        return self._finish(self._root([node for nodes, _ in built for node in nodes], root), score)

    def _root(self, nodes: _Nodes, head: Leaf | None) -> Phrase:
        return Phrase(self._grammar.start, nodes, head)

    def _finish(self, tree: Phrase, score: int) -> Parse:
        marks = [_bare_leaf(word) for word in self._lattice.punctuation]
        place_punctuation(tree, self._leaves, marks)
        leaves = sorted(self._leaves + marks, key=lambda leaf: leaf.position)
        diagnostics = diagnostics_of(self._faults, leaves, self._is_clean) if self._faults else []
        subjects = self._subjects.found(leaves)
        arguments = self._arguments.found(subjects)
        return Parse(score / UNIT, tree, leaves, subjects, diagnostics, self._rules, self._weights, arguments)

    def _weigh(self, marks: list[Mark], start: int, end: int, between: int = 0) -> None:
        for mark in marks:
            if weight := mark.weight * distance(between) / UNIT if mark.by_distance else mark.weight:
                first, last = self._lattice.words[start].position, self._lattice.words[end - 1].position
                self._weights.append(Weight(mark.name, round(weight / UNIT, 3), first, last))

    def _build(self, derivation: Derivation) -> tuple[_Nodes, Leaf]:
        """The nodes that a derivation shows, and its head word."""
        node, step = derivation.node, derivation.edge[1]
        if isinstance(step, Choice):
            word, rule = self._lattice.words[node.start], step.rule
            head = Leaf(rule.name, word.position, word.form, step.reading, rule.upos or step.reading.upos, rule.place)
            head.packed = PackedFeatures(self._machine.space, step.state.features)
            self._leaves.append(head)
            self._weigh(step.marks, node.start, node.end)
            if step.error:
                self._faults.append(word_fault(step.error, head, self._machine, self._morphology))
            nodes: _Nodes = [head]
        else:
            nodes, head = self._apply(step, derivation)
        self._subjects.saw_phrase(node.state, head)
        self._arguments.saw_phrase(node.state, head)
        return nodes, head

    def _apply(self, step: Step, derivation: Derivation) -> tuple[_Nodes, Leaf]:
        rule, words = step.rule, self._lattice.words
        daughters = self._daughters(derivation)
        governor = daughters[-1] if daughters[-1].element.head else next(d for d in daughters if d.element.head)
        nodes: _Nodes = []
        for daughter in daughters:
            role, sink = daughter.element.role, daughter.element.sink
            if role:
                _holder(daughter.nodes, daughter.head).role = role
            if daughter is not governor:
                daughter.head.head = governor.head.position
                daughter.head.relation = self._machine.relation(role, daughter.state, governor.state)
                because = rule.because and fill_in(rule.because, step, daughters, self._machine)
                self._subjects.saw_dependent(daughter, governor, because)
                self._arguments.saw_dependent(daughter, governor)
            if daughter is governor or not (sink and _sink(daughter.nodes, sink, governor.nodes, governor.head)):
                nodes += daughter.nodes
        if rule.error:
            self._faults.append(fault_of(step, daughters, self._machine, self._morphology))
        first, last = words[derivation.node.start].position, words[derivation.node.end - 1].position
        self._rules.append(RuleUse(rule.name, rule.place, first, last))
        if len(daughters) > 1:
            nodes.sort(key=first_position)
        if not is_shown(rule.mother):
            return nodes, governor.head
        packed = PackedFeatures(self._machine.space, step.state.features)
        if len(daughters) == 1 and governor.state.category == rule.mother:
            nodes[0].packed = packed  # The rule only changes features, so the tree needs no second node.
            return nodes, governor.head
        return [Phrase(rule.mother, nodes, governor.head, rule.name, rule.place, packed=packed)], governor.head

    def _daughters(self, derivation: Derivation) -> list[Daughter]:
        """Undo the binarisation: the daughters hang off a chain of unfinished rules on the right."""
        daughters = []
        while True:
            _, node, (_, step, _, _), left, right = derivation
            assert isinstance(step, Step) and right
            elements, marks = step.rule.elements, step.marks
            if left:
                daughters.append(Daughter(elements[step.left], left.node.state, *self._build(left), marks))
            if marks:
                self._weigh(marks, node.start, node.end, node.end - right.node.start - 1 if left else 0)
            if step.right >= 0:
                daughters.append(Daughter(elements[step.right], right.node.state, *self._build(right), []))
                return daughters
            derivation = right


def _bare_leaf(word: Word) -> Leaf:
    reading = word.readings[0]
    return Leaf(reading.upos, word.position, word.form, reading, reading.upos)


def _holder(nodes: _Nodes, head: Leaf) -> Phrase | Leaf:
    """The node that has the head word as its own."""
    for node in reversed(nodes):
        if node is head or node.head is head:
            return node
    raise AssertionError("every phrase holds its head")


def _sink(moved: _Nodes, label: str, nodes: _Nodes, head: Leaf) -> bool:
    """Put nodes into the head's highest phrase with this label, if there is one."""
    passed = []
    while isinstance(holder := _holder(nodes, head), Phrase):
        passed.append(holder)
        if holder.label == label:
            holder.children += moved
            for phrase in reversed(passed):
                phrase.children.sort(key=first_position)
            return True
        nodes = holder.children
    return False
