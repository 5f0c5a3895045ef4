"""How much of a text the lexicon knows, with guesses counted apart."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..morphology import Morphology
from ..reading import Reading


class Tally(NamedTuple):
    tokens: int
    types: int


class UnknownWord(NamedTuple):
    word: str
    frequency: int
    guess: Reading | None


class Coverage(NamedTuple):
    words: Tally  # tokens with a letter of the script: the sum of the next three
    lexicon: Tally
    guessed: Tally
    unanalysed: Tally
    layers: dict[str, Tally]  # the lexicon's share, by the layer of each word's best reading
    other: Tally  # punctuation, digits and other scripts
    unknown: list[UnknownWord]  # guessed or unanalysed, commonest first

    def to_json(self) -> dict[str, Any]:
        names = ("words", "lexicon", "guessed", "unanalysed", "other")
        return {name: getattr(self, name)._asdict() for name in names} | {
            "layers": {name: tally._asdict() for name, tally in self.layers.items()},
            "unknown": [
                {"word": word, "count": frequency, "guess": guess.analysis if guess else None}
                for word, frequency, guess in self.unknown
            ],
        }


def measure_coverage(morphology: Morphology, lines: Iterable[str]) -> Coverage:
    counts = Counter(token.form for line in lines for token in morphology.tokeniser.tokens(line))
    is_native = morphology.model.script.is_native
    known: dict[str, list[int]] = {stems.name: [] for stems in morphology.layers}
    other, unknown = [], []
    for word, frequency in counts.most_common():
        if not any(map(is_native, word)):
            other.append(frequency)
        elif (best := next(iter(morphology.analyse(word)), None)) and not best.guessed:
            known[best.layer].append(frequency)
        else:
            unknown.append(UnknownWord(word, frequency, best))
    hits = [frequency for frequencies in known.values() for frequency in frequencies]
    return Coverage(
        words=_tally(hits + [word.frequency for word in unknown]),
        lexicon=_tally(hits),
        guessed=_tally([word.frequency for word in unknown if word.guess]),
        unanalysed=_tally([word.frequency for word in unknown if not word.guess]),
        layers={name: _tally(frequencies) for name, frequencies in known.items() if frequencies},
        other=_tally(other),
        unknown=unknown,
    )


def _tally(frequencies: list[int]) -> Tally:
    return Tally(sum(frequencies), len(frequencies))
