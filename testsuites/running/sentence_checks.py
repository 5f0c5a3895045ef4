"""Parsing a sentence item and holding the result against what it asserts."""

from collections.abc import Iterator
from itertools import islice

from ...core.cache import digest
from ...parser import Parse, Parser, Result, brackets
from ..format.constituents import Node, node_of, tree_difference
from ..format.expectations import Tokens, read_argument, read_bound, read_rank, read_reading, read_subject
from ..format.items import NOTHING, Item, Judgement
from ..format.observations import Observation, word_of
from .word_checks import is_reading

PARSES_KEPT = 8


def observe_sentence(parser: Parser, item: Item, seconds: float) -> Observation:
    result = parser.parse(item.text, seconds=seconds)
    edges = sum(len(node.edges) for nodes in result.chart.spans.values() for node in nodes)
    if result.limit:
        return Observation(faults=[result.limit], limit=result.limit, edges=edges)
    best, morphology = result.best, parser.morphology
    checker = _Checker(item, result)
    return Observation(
        count=result.count,
        brackets=brackets(best.tree),
        subjects=[[predicate, subject] for predicate, subject, _ in best.subjects],
        diagnostics=[[diagnostic.code, list(diagnostic.positions)] for diagnostic in best.diagnostics],
        words=[word_of(leaf.form, leaf.reading.analysis, morphology.analyse(leaf.form)) for leaf in best.leaves],
        faults=[*checker.faults(), *_in_realisations(parser, item, result)],
        expected=checker.expected_tree,
        parses=dict(map(_named, islice(result.parses(), min(PARSES_KEPT, result.count)))),
        guessed=[leaf.form for leaf in best.leaves if leaf.reading.guessed],
        syntax=parser.syntax_key,
        edges=edges,
    )


def _in_realisations(parser: Parser, item: Item, result: Result) -> list[str]:
    if not (item.expected("realised") or item.expected("unrealised")):
        return []
    from .realisation_checks import realisation_faults  # Most runs have no use for the generating code.

    return list(realisation_faults(parser, item, result))


def faults_in(item: Item, result: Result, parse: Parse) -> list[str]:
    """How one tree of the result differs from what the item asserts of its tree."""
    return list(_Checker(item, result).in_parse(parse))


def _named(parse: Parse) -> tuple[str, str]:
    tree = brackets(parse.tree)
    return digest(tree, *(f"{leaf.reading.analysis} {leaf.head}" for leaf in parse.leaves))[:8], tree


class _Checker:
    def __init__(self, item: Item, result: Result) -> None:
        self._item, self._result = item, result
        self._tokens = Tokens([token.form for token in result.tokens], result.morphology.model.script.normalise)
        self.expected_tree = ""

    def faults(self) -> list[str]:
        result = self._result
        try:
            in_tree = list(self.in_parse(result.best))
            rank = max(map(read_rank, self._item.expected("within")), default=1)
            if in_tree and any(not list(self.in_parse(parse)) for parse in islice(result.parses(), 1, rank)):
                in_tree = []
            return list(dict.fromkeys([*self._in_judgement(), *self._in_count(), *self._in_diagnostics(), *in_tree]))
        except ValueError as error:  # The item names a word that the tokeniser cuts differently.
            return [str(error)]

    def _in_judgement(self) -> Iterator[str]:
        result, judgement = self._result, self._item.judgement
        if judgement is Judgement.UNGRAMMATICAL and result.complete and not result.diagnostics:
            yield "it is ungrammatical, but parses with no diagnostic"
        if judgement is Judgement.GRAMMATICAL:
            if not result.complete:
                yield "no complete parse"
            yield from (f"+ diagnostic {found.code}: {found.message}" for found in result.diagnostics)

    def _in_count(self) -> Iterator[str]:
        count = self._result.count
        for value in self._item.expected("parses"):
            least, most = read_bound(value)
            if count < least or (most is not None and count > most):
                yield f"parses: expected {value}, found {count:,}"

    def _in_diagnostics(self) -> Iterator[str]:
        found = self._result.diagnostics
        for value in self._item.expected("diagnostic"):
            code, *words = value.split()
            positions = set(map(self._tokens.position, words))
            if code == NOTHING or not any(one.code == code and positions <= set(one.positions) for one in found):
                yield from [f"- diagnostic {value}"] if code != NOTHING else []
                yield from (f"+ diagnostic {one.code}: {one.message}" for one in found)
        suggested = [form for one in found for form in one.suggestions]
        for form in self._item.expected("correction"):
            if form not in (suggested or [NOTHING]):
                yield f"correction: expected {form}, found {', '.join(suggested) or NOTHING}"

    def in_parse(self, parse: Parse) -> Iterator[str]:
        item, tree = self._item, node_of(parse.tree)
        for value in item.expected("tree"):
            expected = self._tokens.tree(value)
            self.expected_tree = expected.brackets()
            yield from tree_difference(expected, tree, partial=True).lines()
        for wanted in map(self._tokens.constituent, item.expected("has")):
            if not any(map(wanted.fits, tree.walk())):
                yield f"- {wanted.describe()}"
                yield from (f"+ {rival.describe()}" for rival in _nearest(wanted, tree))
        for unwanted in map(self._tokens.constituent, item.expected("lacks")):
            yield from (f"+ {node.describe()}" for node in tree.walk() if unwanted.fits(node))
        for value in item.expected("subject"):
            yield from self._in_subject(parse, *read_subject(value))
        for value in item.expected("argument"):
            yield from self._in_arguments(parse, *read_argument(value))
        for word, analysis in map(read_reading, item.expected("reading")):
            leaf = parse.leaves[self._tokens.position(word) - 1]
            if not is_reading(self._result.morphology, analysis, leaf.reading, whole=False):
                yield f"reading of {leaf.form}: expected {analysis}, found {leaf.reading.analysis}"

    def _in_arguments(self, parse: Parse, role: str, word: str | None, predicate: str | None) -> Iterator[str]:
        position = self._tokens.position(predicate) if predicate else main_predicate(parse)
        found = [one.argument for one in parse.arguments if (one.predicate, one.role) == (position, role)]
        roles = self._result.grammar.argument_roles
        if role not in roles:
            yield f"argument: the grammar reports no role '{role}', but only {', '.join(roles)}"
        elif not position:
            yield "argument: there is no clause"
        elif self._tokens.position(word) not in found if word else found:
            names = ", ".join(parse.leaves[argument - 1].form for argument in found) or NOTHING
            yield f"{role} of {parse.leaves[position - 1].form}: expected {word or NOTHING}, found {names}"

    def _in_subject(self, parse: Parse, subject: str | None, predicate: str | None) -> Iterator[str]:
        subjects = {found.predicate: found.subject for found in parse.subjects}
        position = self._tokens.position(predicate) if predicate else main_predicate(parse)
        if position not in subjects:
            yield (
                f"subject: {predicate} is not the predicate of a clause" if predicate else "subject: there is no clause"
            )
        elif (found := subjects[position]) != (self._tokens.position(subject) if subject else None):
            name = parse.leaves[found - 1].form if found else NOTHING
            yield f"subject of {parse.leaves[position - 1].form}: expected {subject or NOTHING}, found {name}"


def main_predicate(parse: Parse) -> int:
    predicates = [found.predicate for found in parse.subjects]
    head = parse.tree.head
    return head.position if head and head.position in predicates else max(predicates, default=0)


def _nearest(wanted: Node, tree: Node) -> list[Node]:
    """What stands in the place of a missing constituent: one over the same words, or else the most like it."""
    words = set(wanted.positions)

    def likeness(node: Node) -> tuple[bool, bool, float]:
        own = set(node.positions)
        return own == words and bool(node.children), node.label == wanted.label, len(own & words) / len(own | words)

    nodes = [node for node in tree.walk() if node is not tree or node.label == wanted.label]
    rivals = [node for node in nodes if words.intersection(node.positions)]
    return [max(rivals, key=likeness)] if rivals else []
