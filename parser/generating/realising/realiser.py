"""Realisation: from a sentence's best tree back to the sentences that the grammar holds to be the same.

Candidates are made by inflecting and moving the tree's words, and the parser is their judge: one counts only if it
has a tree with no error and with the same predicates and arguments.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import count, islice, product
from typing import Any, NamedTuple

from ....core.errors import PattaraiError
from ...parser import Parser
from ...result import Result
from ..wording import Joiner, Wording
from .changes import Change, Word, WordChanger
from .following import Follower
from .sameness import is_same_word, ties_of, tree_like, with_voice

_MOST_FOLLOWING_TRIES, _MOST_VARYING_TRIES = 2000, 500
_GATHERED_PER_WANTED = 3
_PER_OTHER_FORM = 0.5
_MOST_ALIGNMENTS = 200
_HELPER_RELATIONS = ("aux", "cop")


class Realisation(NamedTuple):
    text: str
    weight: float  # of its tree

    def to_json(self) -> dict[str, Any]:
        return self._asdict()


class _Version(NamedTuple):
    """`words` stand in the first sentence's order, and `order` says how they are to be written."""

    words: tuple[Word, ...]
    order: tuple[int, ...]


class Realiser:
    """Keep one for as long as the parser stays the same, since it remembers the forms that it has made."""

    def __init__(self, parser: Parser) -> None:
        self.parser, self.changer, self.joiner = parser, WordChanger(parser.morphology), Joiner(parser.morphology)

    def of(self, source: Result, changes: Sequence[Change] = ()) -> "Realisations":
        """Raises `PattaraiError` if the sentence has no tree, or if a change cannot be made."""
        if not source.complete:
            raise PattaraiError(
                f"'{source.text}' has no complete parse, so there is no tree to realise. `pattarai explain` says why."
            )
        return Realisations(self, source, changes)


class Realisations:
    def __init__(self, realiser: Realiser, source: Result, changes: Sequence[Change]) -> None:
        self._parser, self._changer, self._parse = realiser.parser, realiser.changer, source.best
        self._wording = Wording(source, source.best, realiser.joiner)
        self._leaves = self._wording.leaves
        self._given_order = tuple(range(len(self._leaves)))
        self._loosely = False
        self._ties = {loosely: ties_of(self._parse, self._given_order, loosely) for loosely in (False, True)}
        self._words = [self._generated(index) for index in self._given_order]
        self._locked: dict[int, set[str]] = {}  # For each changed word, the labels that were asked for.
        for change in changes:
            index = self._index_for(change)
            was_passive = _is_passive(self._words[index])
            self._words[index] = self._changer.changed(self._words[index], change)
            if _is_passive(self._words[index]) != was_passive:
                self._ties = {key: with_voice(ties, index, not was_passive) for key, ties in self._ties.items()}
            self._locked.setdefault(index, set()).update(label.partition("=")[0] for label in change.added)

    def best(self, most: int) -> list[Realisation]:
        """The given order leads, and the others follow by the weights of their trees. There may be none."""
        leading = [found for _, found in self._leading]
        others = islice(self._variations(), _GATHERED_PER_WANTED * most) if most > len(leading) else ()
        return [*leading, *(found for _, found in sorted(others, key=lambda pair: pair[0]))][:most]

    def include(self, sentence: str) -> bool:
        """Whether this sentence is one of the realisations, however far down the list it would stand."""
        wanted = self._forms_in(sentence)
        for version, _ in self._leading:
            spellings = [(index, word) for index in self._given_order for word in self._variants(version.words[index])]
            choices = [[pair for pair in spellings if form.startswith(pair[1].form)] for form in wanted]
            whole = (pairs for pairs in product(*choices) if len(dict(pairs)) == len(pairs) == len(version.words))
            for pairs in islice(whole, _MOST_ALIGNMENTS):
                words = tuple(word for _, word in sorted(pairs, key=lambda pair: pair[0]))
                candidate = _Version(words, tuple(index for index, _ in pairs))
                if self._forms_in(self._text(candidate)) == wanted and self._judged(candidate):
                    return True
        return False

    def _forms_in(self, text: str) -> list[str]:
        tokens = self._parser.morphology.tokeniser.tokens(text)
        return [token.form for token in tokens if any(map(str.isalnum, token.form))]

    def _generated(self, index: int) -> Word:
        """The word from its analysis. Of several spellings it keeps its own; a foreign word stays as it is."""
        reading, written = self._leaves[index].reading, self._wording.slots[index].form
        recipe = self._changer.inflector.recipe(reading, self._wording.carries(index))
        forms = [form.text for form in self._changer.inflector.exact_forms(recipe)]
        return Word(written if written in forms or not forms else forms[0], reading, recipe)

    def _index_for(self, change: Change) -> int:
        """A verb's tense or agreement may stand on its auxiliary, and the change is then made there."""
        index = next((n for n, leaf in enumerate(self._leaves) if leaf.position == change.position), None)
        if index is None:
            words = ", ".join(f"{leaf.position} {leaf.form}" for leaf in self._leaves)
            raise PattaraiError(f"'{change.text}': there is no word at {change.position}. The words are: {words}.")
        helpers = [
            n
            for n, leaf in enumerate(self._leaves)
            if leaf.head == change.position and leaf.relation.partition(":")[0] in _HELPER_RELATIONS
        ]
        if change.added and not change.lemma:
            bearers = (
                n for n in [index, *helpers[::-1]] if self._changer.rival(self._words[n], change.added[0]) is not None
            )
            return next(bearers, index)
        return index

    @cached_property
    def _leading(self) -> list[tuple[_Version, Realisation]]:
        """The versions in the given order in which the fewest other words have had to follow the changes."""
        faulty = {position for diagnostic in self._parse.diagnostics for position in diagnostic.positions}
        causes = {
            index: set[str]() for index, leaf in enumerate(self._leaves) if leaf.position in faulty
        } | self._locked
        follower = Follower(self._parser.grammar, self._parser.morphology.model, self._changer)
        tries = 0
        for alike in follower.versions(self._words, causes, self._ties[False]):
            versions = [_Version(words, self._given_order) for words in islice(alike, _MOST_FOLLOWING_TRIES - tries)]
            tries += len(versions)
            parsed = [(version, self._parser.parse(self._text(version))) for version in versions]
            # A new verb may want its object in another case, which the grammar may give another relation.
            for loosely in (False, True) if self._locked else (False,):
                self._loosely = loosely
                found = {one.text: (v, one) for v, result in parsed if (one := self._judged(v, result))}
                if found:
                    return sorted(found.values(), key=lambda pair: pair[1].weight)
        return []

    def _variations(self) -> Iterator[tuple[float, Realisation]]:
        """Each differs from one that was accepted by one move, or by one word's form. Other orders are sought first.

        Each comes with its rank, which is its tree's weight and something more for each word that has another form.
        """
        seen = {found.text for _, found in self._leading}
        # Candidates wait by how many words have other forms. Those that move a version bring it along, to reword it.
        waiting: list[tuple[int, int, Iterator[_Version], _Version | None]] = []
        turns = count()
        for version, _ in self._leading:
            heappush(waiting, (0, next(turns), self._reordered(version), version))
        while waiting:
            reworded, _, candidates, origin = heappop(waiting)
            if origin:
                heappush(waiting, (reworded + 1, next(turns), self._reworded(origin), None))
            for other in candidates:
                if (text := self._text(other)) not in seen:
                    seen.add(text)
                    if found := self._judged(other):
                        heappush(waiting, (reworded, next(turns), self._reordered(other), other))
                        yield found.weight + _PER_OTHER_FORM * reworded, found
                    if len(seen) > _MOST_VARYING_TRIES:
                        return

    def _variants(self, word: Word) -> list[Word]:
        others = self._changer.words(word.recipe)
        return [word, *(one for one in others if one.form != word.form and is_same_word(one.reading, word.reading))]

    def _reworded(self, version: _Version) -> Iterator[_Version]:
        for index, word in enumerate(version.words):
            for variant in self._variants(word)[1:]:
                yield version._replace(words=(*version.words[:index], variant, *version.words[index + 1 :]))

    def _reordered(self, version: _Version) -> Iterator[_Version]:
        """A word moves with all that depends on it, to an edge of its head or of a phrase in the clause above."""
        for index in version.order:
            moved = [one for one in version.order if one in self._phrases[index]]
            rest = [one for one in version.order if one not in moved]
            head = self._heads[index]
            hosts = [host for host in (head, self._heads[head] if head >= 0 else -1) if host >= 0]
            units = [{host} for host in hosts] + [self._phrases[n] for n in rest if self._heads[n] in hosts]
            spans = [places for unit in units if (places := [n for n, one in enumerate(rest) if one in unit])]
            for at in sorted({edge for places in spans for edge in (places[0], places[-1] + 1)}):
                yield version._replace(order=(*rest[:at], *moved, *rest[at:]))

    @cached_property
    def _heads(self) -> list[int]:
        indexes = {leaf.position: index for index, leaf in enumerate(self._leaves)}
        return [indexes.get(leaf.head, -1) for leaf in self._leaves]

    @cached_property
    def _phrases(self) -> list[set[int]]:
        """For each word, itself and all the words that depend on it at any depth."""
        phrases = [set[int]() for _ in self._leaves]
        for index in self._given_order:
            above = index
            while above >= 0 and index not in phrases[above]:
                phrases[above].add(index)
                above = self._heads[above]
        return phrases

    def _text(self, version: _Version) -> str:
        slots = self._wording.slots
        return self._wording.text([slots[index]._replace(form=version.words[index].form) for index in version.order])

    def _judged(self, version: _Version, result: Result | None = None) -> Realisation | None:
        result = result or self._parser.parse(self._text(version))
        readings = [version.words[index].reading for index in version.order]
        parse = tree_like(result, readings, version.order, self._ties[self._loosely], self._loosely)
        return Realisation(result.text, parse.score) if parse else None


def _is_passive(word: Word) -> bool:
    return word.reading.features.get("Voice") == "Pass"
