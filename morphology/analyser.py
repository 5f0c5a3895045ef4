"""From a word to its ranked readings."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial

from .model import JOIN_PROBE, Entry, Join, Model
from .reading import Member, Reading, analysis_of, as_copy, inflect, simple_reading
from .text.marks import is_aside, is_label
from .transducers.layers import Stems
from .transducers.morph_paths import Paths

LONGEST_WORD = 120  # in characters; a longer word is unknown
_REMEMBERED_WORDS = 20_000  # `analyse` and the parser remember what they make of a word themselves
_REMEMBERED_PARTS = 50_000
_REMEMBERED_LABELS = 20_000
_SHORTEST_CONFUSED = 4  # in sounds
_ROUNDING = 1e-6  # a bound and the weight itself are summed in different orders
_UNSEARCHED = (-math.inf, ())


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
        self._homonyms = [set(pair.split("/")) for pair in model.ranking.homonyms.split()]
        sets = [list(map(model.script.to_sounds, group.split("/"))) for group in model.ranking.confusable.split()]
        self._confusable = {sound: [other for other in group if other != sound] for group in sets for sound in group}
        self._lightest_join = min((morph.weight for morph in model.morphs if morph.join), default=math.inf)
        self._repeats = tuple(f"<{morph.name}" for morph in model.morphs if morph.join and morph.join.repeats)
        self.reweigh_guesses: Callable[[str, list[Reading]], list[Reading]] | None = None  # set it before any look-up
        self._parts: dict[tuple[str, int], tuple[float, tuple[Reading, ...]]] = {}  # with the limit of their search
        self._chains: dict[str, tuple[str, float]] = {}  # the class and the least weight
        self._least_weights = {s: lru_cache(_REMEMBERED_PARTS)(partial(self._least_weight, s)) for s in layers}
        self._features_of = lru_cache(_REMEMBERED_LABELS)(model.features_of)
        self._needs_trust = lru_cache(_REMEMBERED_LABELS)(self._is_core_only)
        self._is_overruled = lru_cache(_REMEMBERED_LABELS)(self._has_trusted_rival)
        self.analyse = lru_cache(_REMEMBERED_WORDS)(self._analyse)

    def _analyse(self, word: str, guess: bool) -> tuple[Reading, ...]:
        script, ranking = self._model.script, self._model.ranking
        written, word = word, script.normalise(word)
        if not word:
            return ()
        if is_label(word) and (label := self.pass_through(word)):
            return (label,)
        for spelling in dict.fromkeys([word, script.repaired(word)]) if len(word) <= LONGEST_WORD else ():
            sounds = script.to_sounds(spelling)
            if script.alphabet.issuperset(sounds):
                layers = self._lexicon if script.is_native(spelling) else self._with_patterns
                if readings := self._look_up(sounds, ranking.members, layers, ranking.ceiling):
                    return readings
        is_picture = unicodedata.category(written[0]) == "So"  # its joiners are part of it
        if passed := self.pass_through(written if is_picture else word):
            return (passed,)
        return self.guesses(word, ranking.margin) if guess else ()

    def guesses(self, word: str, margin: float) -> tuple[Reading, ...]:
        """What the rules make of the word over any well-formed stem, whatever the lexicon says."""
        sounds = self._model.script.to_sounds(word)
        if len(word) > LONGEST_WORD or not self._model.script.alphabet.issuperset(sounds):
            return ()
        outputs = [(stems, output) for stems in self._guessers for output in stems.look_up(sounds)]
        found = [reading for stems, output in outputs for reading in self._readings(stems, output, math.inf)]
        return _ranked(self.reweigh_guesses(word, found) if self.reweigh_guesses and found else found, margin)

    def pass_through(self, token: str) -> Reading | None:
        """The reading of a token that is no word of the language: punctuation, a symbol, another script."""
        if any(map(self._model.script.is_native, token)):
            return None
        if is_aside(token) or is_label(token):
            kind = "punctuation"
        elif any(character.isalnum() for character in token):
            kind = "foreign"
        else:
            kind = "punctuation" if unicodedata.category(token[0]).startswith("P") and token not in "%#&@" else "symbol"
        labels = [self._model.token_labels.get(kind, kind)]
        return simple_reading(Member(Entry(token, token, "", ()), inflect(self._model, labels, ())), kind, 0.0)

    def _known(self, sounds: str, members: int, limit: float) -> tuple[Reading, ...]:
        """The readings of a later part of a word: at least those that weigh no more than `limit`."""
        searched, readings = self._parts.get((sounds, members), _UNSEARCHED)
        if searched < limit:
            if len(self._parts) > _REMEMBERED_PARTS:
                self._parts.clear()
            readings = self._look_up(sounds, members, self._lexicon, limit)
            is_whole = readings and readings[0].weight + self._model.ranking.margin <= limit
            self._parts[sounds, members] = math.inf if is_whole else limit, readings
        return readings

    def _look_up(self, sounds: str, members: int, layers: list[Stems], limit: float) -> tuple[Reading, ...]:
        """Weights only add up, so a layer, a join or a later member too heavy to be kept need not be looked at."""
        margin = self._model.ranking.margin
        found: list[Reading] = []
        for stems in layers:
            if stems.weight <= limit:
                for output in stems.look_up(sounds):
                    for reading in self._readings(stems, output, limit):
                        found.append(reading)
                        limit = min(limit, reading.weight + margin)
        for stems in layers if members > 1 else ():
            if stems.weight + self._lightest_join > limit:
                continue
            least_weight = self._least_weights[stems]
            for output in stems.look_up(sounds + JOIN_PROBE):
                start, _, rest = output.rpartition(">")
                room = limit - least_weight(start)
                if room < 0:
                    continue
                if start.endswith(self._repeats):
                    for first in self._readings(stems, output, limit):
                        found += self._repeated(first, rest[:-1], limit)
                    continue
                seconds = self._known(rest[:-1], members - 1, min(room, self._model.ranking.ceiling))
                if seconds and seconds[0].weight <= room:
                    for first in self._readings(stems, output, limit):
                        for reading in self._joined(first, sounds[: 1 - len(rest)], seconds, limit):
                            found.append(reading)
                            limit = min(limit, reading.weight + margin)
        return _ranked(found, margin)

    def _least_weight(self, stems: Stems, start: str) -> float:
        """No first member with this stem and chain weighs less."""
        stem, _, chain = start.partition("<")
        lightest = min([entry.weight for entry in stems.with_stem(stem)], default=0.0)
        return stems.weight + lightest + (self._chains.get(chain) or self._read_chain(chain))[1] - _ROUNDING

    def _read_chain(self, chain: str) -> tuple[str, float]:
        if len(self._chains) > _REMEMBERED_PARTS:
            self._chains.clear()
        found = self._chains[chain] = chain.partition(">")[0], self._paths.least_weight(chain)
        return found

    def _readings(self, stems: Stems, output: str, limit: float) -> list[Reading]:
        """What a transducer's output means for the word's first member, as far as it weighs no more than `limit`."""
        stem, _, codes = output.partition("<")
        chain = codes.rpartition(">")[0]
        word_class, least = self._chains.get(chain) or self._read_chain(chain)
        room = limit - stems.weight - least + _ROUNDING
        guessed = stems.kind == "guesser"
        doubtful = stems.kind != "patterns" and stems not in self._trusted
        readings = []
        for entry in stems.with_stem(stem):
            if entry.word_class != word_class or entry.weight > room:
                continue
            if doubtful and not guessed and self._is_overruled(entry):
                continue
            for inflection in self._paths.inflections(entry, chain):
                if not (doubtful and self._needs_trust(inflection.labels)):
                    reading = simple_reading(Member(entry, inflection), stems.name, stems.weight, guessed)
                    if reading.weight <= limit:
                        readings.append(reading)
        return readings

    def _has_trusted_rival(self, entry: Entry) -> bool:
        """A trusted entry has the last word on its lemma, unless the two are likely homonyms."""
        upos = self._upos(entry)
        return self._is_misspelling(entry, upos) or any(
            {upos, self._upos(trusted)} not in self._homonyms
            for stems in self._trusted
            for trusted in stems.with_lemma(entry.lemma)
        )

    def _is_misspelling(self, entry: Entry, upos: str) -> bool:
        """Short stems are let be, since they differ from one another in single sounds all the time."""
        stem = entry.stem
        return len(stem) >= _SHORTEST_CONFUSED and any(
            self._upos(trusted) == upos
            for place, sound in enumerate(stem)
            for other in self._confusable.get(sound, ())
            for stems in self._trusted
            for trusted in stems.with_stem(stem[:place] + other + stem[place + 1 :])
        )

    def _upos(self, entry: Entry) -> str:
        return self._features_of((*self._model.classes[entry.word_class].labels, *entry.labels)).get("upos", "")

    def _is_core_only(self, labels: tuple[str, ...]) -> bool:
        written = f"+{'+'.join(labels)}+"
        return any(run in written for run in self._core_only)

    def _shortness(self, member: Member) -> float:
        ranking = self._model.ranking
        return ranking.per_missing_sound * max(0, ranking.short_stem - len(member.entry.stem))

    def _joined(self, first: Reading, sounds: str, seconds: Iterable[Reading], limit: float) -> Iterator[Reading]:
        morph = first.members[0].inflection.last_morph
        assert morph and morph.join
        script, join = self._model.script, morph.join
        for second in seconds:
            # A join that lists its lemmas has weighed them already.
            weight = first.weight + second.weight + (0.0 if join.lemmas else self._shortness(second.members[0]))
            if weight > limit or not accepts(join, second):
                continue
            if join.lemma == "joined":
                lemma = script.from_sounds(sounds + script.to_sounds(second.lemma))
            else:
                lemma = first.lemma if join.lemma == "first" else second.lemma
            members, labels = first.members + second.members, first.labels + second.labels
            layer = max(first.layer, second.layer, key=self._layer_weights.__getitem__)
            features = self._features_of(labels)
            yield Reading(analysis_of(members), lemma, weight, False, layer, labels, features, members)

    def _repeated(self, first: Reading, rest: str, limit: float) -> Iterator[Reading]:
        """Reduplication is not finite-state, so it is here that the rest of the word is matched with the stem."""
        entry, inflection = first.members[0]
        morph = inflection.last_morph
        assert morph and morph.join
        join = morph.join
        replaced = re.match(join.replaced, entry.stem)
        if not (replaced and rest.startswith(join.echo)):
            return
        for second in self._known(replaced[0] + rest[len(join.echo) :], 1, self._model.ranking.ceiling):
            if second.members[0].entry == entry and accepts(join, second):
                copy = as_copy(self._model, second.members[0])
                members, labels = (*first.members, copy), first.labels + copy.inflection.labels
                if (weight := first.weight + copy.inflection.weight) <= limit:
                    features = self._features_of(labels)
                    analysis = analysis_of(members)
                    yield Reading(analysis, first.lemma, weight, False, first.layer, labels, features, members)


def _ranked(readings: list[Reading], margin: float) -> tuple[Reading, ...]:
    """Best first, each analysis once, without those far behind the best."""
    if len(readings) < 2:
        return tuple(readings)
    readings.sort(key=lambda reading: (round(reading.weight, 6), reading.analysis))
    distinct: dict[str, Reading] = {}
    for reading in readings:
        if reading.weight <= readings[0].weight + margin:
            distinct.setdefault(reading.analysis, reading)
    return tuple(distinct.values())
