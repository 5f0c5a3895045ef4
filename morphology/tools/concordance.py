"""Every use of a word in a text, through its inflections."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from ...core.errors import PattaraiError, did_you_mean
from ..model import Morph
from ..morphology import Morphology
from ..reading import Reading
from ..text.passages import passages

_REMEMBERED_WORDS = 50_000


class Use(NamedTuple):
    """`left` and `right` are the rest of the sentence. `best` says whether the reading is the word's likeliest."""

    word: str
    reading: Reading
    best: bool
    left: str
    right: str
    line: int
    column: int
    start: int
    end: int

    def to_json(self) -> dict[str, Any]:
        fields = {name: value for name, value in self._asdict().items() if name != "reading"}
        return fields | {"lemma": self.reading.lemma, "analysis": self.reading.analysis}


def find_uses(
    morphology: Morphology,
    query: str,
    text: str | Iterable[str],
    *,
    best_only: bool = False,
    parts: bool = False,
    by_line: bool = False,
) -> Iterator[Use]:
    """The words of a text, or of its lines, that can be read as `LEMMA` or `LEMMA+label+label`.

    With `parts`, also those that have the lemma as an auxiliary or as a member of a compound.
    """
    lemma, labels = read_query(morphology, query)
    is_listed = bool(morphology.generator.entries(lemma, guess=False))

    @lru_cache(_REMEMBERED_WORDS)
    def match(word: str) -> tuple[Reading, bool] | None:
        readings = morphology.analyse(word)
        best = readings[:1]
        # A word that the lexicon lacks must be found even where it has some far-fetched other reading.
        if not is_listed and word[0] == lemma[0]:
            readings += morphology.analyser.guesses(word, morphology.model.ranking.ceiling)
        for reading in best if best_only else readings:
            if lemma in _lemmas(reading, parts) and labels.issubset(reading.labels):
                return reading, reading in best
        return None

    return (
        Use(
            passage.written(index, index), *found, sentence[: token.start], sentence[token.end :], *passage.spans[index]
        )
        for passage in passages(morphology.tokeniser, text, by_line)
        for sentence, tokens, _ in [passage.sentence]
        for index, token in enumerate(tokens)
        if (found := match(token.form))
    )


def read_query(morphology: Morphology, query: str) -> tuple[str, frozenset[str]]:
    lemma, *labels = (part.strip() for part in morphology.model.script.normalise(query).split("+"))
    if len(lemma.split()) != 1:
        raise PattaraiError(f"'{query}' is not one word. Write a lemma, and then any labels: LEMMA+label+label.")
    for label in labels:
        if label not in morphology.model.labels:
            hint = did_you_mean(label, morphology.model.labels, "`pattarai labels` lists them.")
            raise PattaraiError(f"'{query}': there is no label +{label}. {hint}")
    return lemma, frozenset(labels)


def _lemmas(reading: Reading, parts: bool) -> Iterator[str]:
    yield reading.lemma
    for entry, inflection in reading.members if parts else ():
        yield entry.lemma
        yield from (step.shown for step in inflection.steps if isinstance(step, Morph) and step.continues)
