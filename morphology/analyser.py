"""From a word to its ranked readings."""

import math
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from .model import JOIN_PROBE, Entry, Join, Model
from .paths import Paths
from .reading import Member, Reading, analysis_of, inflect, simple_reading
from .stems import Stems

LONGEST_WORD = 120  # in characters; a longer word is unknown
_REMEMBERED_WORDS = 100_000
_HOMONYMS = ({"NOUN", "VERB"}, {"PROPN", "VERB"}, {"NOUN", "ADJ"}, {"NOUN", "PROPN"})


def accepts(join: Join, reading: Reading) -> bool:
    """Whether a word may be the next member after this join."""
    labels = reading.members[0].inflection.labels
    return (
        all(label in labels for label in join.labels)
        and not any(label in reading.labels for label in join.without)
        and (not join.lemmas or reading.members[0].entry.lemma in join.lemmas)
    )


class Analyser:
    def __init__(self, model: Model, paths: Paths, layers: list[Stems]) -> None:
        self._model, self._paths = model, paths
        self._lexicon = sorted((stems for stems in layers if stems.kind == "lexicon"), key=lambda stems: stems.weight)
        self._with_patterns = [stems for stems in layers if stems.kind == "patterns"] + self._lexicon
        self._guessers = [stems for stems in layers if stems.kind == "guesser"]
        self._layer_weights = {stems.name: stems.weight for stems in layers}
        self._trusted = [stems for stems in self._lexicon if stems.weight == self._lexicon[0].weight]
        self._core_only = [f"+{run}+" for run in model.ranking.core_only.split()]
        self._lightest_join = min((morph.weight for morph in model.morphs if morph.join), default=math.inf)
        self.reweigh_guesses: Callable[[str, list[Reading]], list[Reading]] | None = None  # set it before any look-up
        self._known = lru_cache(_REMEMBERED_WORDS)(self._look_up)
        self.analyse = lru_cache(_REMEMBERED_WORDS)(self._analyse)

    def _analyse(self, word: str, guess: bool) -> tuple[Reading, ...]:
        script = self._model.script
        word = script.normalise(word)
        if not word:
            return ()
        for spelling in dict.fromkeys([word, script.repaired(word)]) if len(word) <= LONGEST_WORD else ():
            sounds = script.to_sounds(spelling)
            if script.alphabet.issuperset(sounds):
                readings = self._known(sounds, self._model.ranking.members, script.is_native(spelling))
                if readings:
                    return readings
        if passed := self.pass_through(word):
            return (passed,)
        return self.guesses(word, self._model.ranking.margin) if guess else ()

    def guesses(self, word: str, margin: float) -> tuple[Reading, ...]:
        """What the rules make of the word over any well-formed stem, whatever the lexicon says."""
        sounds = self._model.script.to_sounds(word)
        if len(word) > LONGEST_WORD or not self._model.script.alphabet.issuperset(sounds):
            return ()
        found = [reading for stems in self._guessers for reading, _ in self._members(stems, sounds)]
        return _ranked(self.reweigh_guesses(word, found) if self.reweigh_guesses and found else found, margin)

    def pass_through(self, token: str) -> Reading | None:
        """The reading of a token that is no word of the language: punctuation, a symbol, another script."""
        if any(map(self._model.script.is_native, token)):
            return None
        if any(character.isalnum() for character in token):
            kind = "foreign"
        else:
            kind = "punctuation" if unicodedata.category(token[0]).startswith("P") and token not in "%#&@" else "symbol"
        labels = [self._model.token_labels.get(kind, kind)]
        return simple_reading(Member(Entry(token, token, "", ()), inflect(self._model, labels, ())), kind, 0.0)

    def _look_up(self, sounds: str, members: int, native: bool) -> tuple[Reading, ...]:
        margin, limit = self._model.ranking.margin, self._model.ranking.ceiling
        layers = self._lexicon if native else self._with_patterns
        found: list[Reading] = []

        def keep(readings: Iterable[Reading]) -> None:
            nonlocal limit
            for reading in readings:
                if reading.weight <= limit:
                    found.append(reading)
                    limit = min(limit, reading.weight + margin)

        # Weights only add up, so a layer or a join too heavy to be kept need not be looked at.
        for stems in layers:
            if stems.weight <= limit:
                keep(reading for reading, _ in self._members(stems, sounds))
        for stems in layers if members > 1 else ():
            if stems.weight + self._lightest_join <= limit:
                for first, rest in self._members(stems, sounds + JOIN_PROBE):
                    if first.weight <= limit:
                        keep(self._joined(first, sounds[: -len(rest)], self._known(rest, members - 1, True)))
        return _ranked(found, margin)

    def _members(self, stems: Stems, sounds: str) -> Iterator[tuple[Reading, str]]:
        """Readings of the word's first member, each with the sounds that are left after it."""
        guessed = stems.kind == "guesser"
        doubtful = stems.kind != "patterns" and stems not in self._trusted
        for output in stems.network.up(sounds):
            stem, _, codes = output.partition("<")
            chain, _, rest = codes.rpartition(">")
            word_class = chain.partition(">")[0]
            for entry in stems.with_stem(stem):
                if entry.word_class != word_class or (doubtful and not guessed and self._is_overruled(entry)):
                    continue
                for inflection in self._paths.inflections(entry, chain):
                    if not (doubtful and self._needs_trust(inflection.labels)):
                        yield simple_reading(Member(entry, inflection), stems.name, stems.weight, guessed), rest[:-1]

    def _is_overruled(self, entry: Entry) -> bool:
        """A trusted entry has the last word on its lemma, unless the two are likely homonyms."""
        upos = self._upos(entry)
        return any(
            {upos, self._upos(trusted)} not in _HOMONYMS
            for stems in self._trusted
            for trusted in stems.with_lemma(entry.lemma)
        )

    def _upos(self, entry: Entry) -> str:
        return self._model.features_of([*self._model.classes[entry.word_class].labels, *entry.labels]).get("upos", "")

    def _needs_trust(self, labels: tuple[str, ...]) -> bool:
        written = f"+{'+'.join(labels)}+"
        return any(run in written for run in self._core_only)

    def _shortness(self, member: Member) -> float:
        ranking = self._model.ranking
        return ranking.per_missing_sound * max(0, ranking.short_stem - len(member.entry.stem))

    def _joined(self, first: Reading, first_sounds: str, seconds: Iterable[Reading]) -> Iterator[Reading]:
        morph = first.members[0].inflection.last_morph
        assert morph and morph.join
        script = self._model.script
        for second in seconds:
            if accepts(morph.join, second):
                # A join that lists its lemmas has weighed them already.
                chance = 0.0 if morph.join.lemmas else self._shortness(second.members[0])
                joined = script.from_sounds(first_sounds + script.to_sounds(second.lemma))
                members, labels = first.members + second.members, first.labels + second.labels
                yield Reading(
                    analysis=analysis_of(members),
                    lemma={"first": first.lemma, "last": second.lemma, "joined": joined}[morph.join.lemma],
                    weight=first.weight + second.weight + chance,
                    guessed=False,
                    layer=max(first.layer, second.layer, key=self._layer_weights.__getitem__),
                    labels=labels,
                    features=self._model.features_of(labels),
                    members=members,
                )


def _ranked(readings: list[Reading], margin: float) -> tuple[Reading, ...]:
    """Best first, each analysis once, without those far behind the best."""
    readings.sort(key=lambda reading: (round(reading.weight, 6), reading.analysis))
    distinct: dict[str, Reading] = {}
    for reading in readings:
        if reading.weight <= readings[0].weight + margin:
            distinct.setdefault(reading.analysis, reading)
    return tuple(distinct.values())
