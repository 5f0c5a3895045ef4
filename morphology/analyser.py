"""From a word to its ranked readings."""

import math
import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache, partial

from .model import JOIN_PROBE, Entry, Join, Model
from .reading import Member, Reading, analysis_of, as_copy, inflect, simple_reading
from .text.marks import is_aside, is_label
from .transducers.arcs import Arcs
from .transducers.layers import Stems, narrow_joins
from .transducers.morph_paths import Paths

LONGEST_WORD = 120  # in characters; a longer word is unknown
_REMEMBERED_WORDS = 20_000  # `analyse` and the parser remember what they make of a word themselves
_REMEMBERED_PARTS = 50_000
_REMEMBERED_LABELS = 20_000
_MANY_WORDS = 200  # preparing for a corpus pays only after so many
_SHORTEST_CONFUSED = 4  # in sounds
_ROUNDING = 1e-6  # a bound and the weight itself are summed in different orders
_UNSEARCHED = (-math.inf, ())


def accepts(join: Join, reading: Reading) -> bool:
    """Whether a word may be the next member after this join."""
    entry, inflection = reading.members[0]
    if join.lemmas and entry.lemma not in join.lemmas:
        return False
    own, every = inflection.labels, reading.labels
    return not [label for label in join.labels if label not in own] and not [
        label for label in join.without if label in every
    ]


class _Chain:
    """What is known of the codes `class><morph><morph` in a transducer's output, before they are walked."""

    __slots__ = ("codes", "join", "weight", "word_class")

    def __init__(self, codes: str, weight: float, join: Join | None) -> None:
        self.codes, self.word_class, self.join = codes, codes.partition(">")[0], join
        self.weight = weight  # of its morphs; rules and the stem's labels add to it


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
        self._joins = {morph.name: morph.join for morph in model.morphs if morph.join}
        self.reweigh_guesses: Callable[[str, list[Reading]], list[Reading]] | None = None  # set it before any look-up
        self._parts: dict[tuple[str, int], tuple[float, tuple[Reading, ...]]] = {}  # with the limit of their search
        self._chains: dict[str, _Chain] = {}
        self._features_of = lru_cache(_REMEMBERED_LABELS)(model.features_of)
        self._needs_trust = lru_cache(_REMEMBERED_LABELS)(self._is_core_only)
        self._is_overruled = lru_cache(_REMEMBERED_LABELS)(self._has_trusted_rival)
        self._openings = lru_cache(_REMEMBERED_PARTS)(Arcs.openings)
        self._words_seen = 0
        self._listed = lru_cache(_REMEMBERED_WORDS)(self._without_guesses)
        self._guessed = lru_cache(_REMEMBERED_WORDS)(partial(self.guesses, margin=model.ranking.margin))

    def analyse(self, word: str, guess: bool) -> tuple[Reading, ...]:
        readings = self._listed(word)
        return self._guessed(self._model.script.normalise(word)) if guess and not readings else readings

    def _without_guesses(self, word: str) -> tuple[Reading, ...]:
        script = self._model.script
        written, word = word, script.normalise(word)
        if not word:
            return ()
        if is_label(word) and (label := self.pass_through(word)):
            return (label,)
        if len(word) <= LONGEST_WORD:
            readings = self._as_spelt(word)
            if not readings and (repaired := script.repaired(word)) != word:
                readings = self._as_spelt(repaired)
            if readings:
                return readings
        is_picture = unicodedata.category(written[0]) == "So"  # its joiners are part of it
        passed = self.pass_through(written if is_picture else word)
        return (passed,) if passed else ()

    def _as_spelt(self, word: str) -> tuple[Reading, ...]:
        script, ranking = self._model.script, self._model.ranking
        sounds = script.to_sounds(word)
        if not script.alphabet.issuperset(sounds):
            return ()
        self._words_seen += 1
        if self._words_seen == _MANY_WORDS:
            narrow_joins(self._model, self._lexicon)
        layers = self._lexicon if script.is_native(word) else self._with_patterns
        return self._look_up(sounds, ranking.members, layers, ranking.ceiling)

    def guesses(self, word: str, margin: float) -> tuple[Reading, ...]:
        """What the rules make of the word over any well-formed stem, whatever the lexicon says."""
        sounds = self._model.script.to_sounds(word)
        if len(word) > LONGEST_WORD or not self._model.script.alphabet.issuperset(sounds):
            return ()
        found: list[Reading] = []
        for stems in self._guessers if word else ():
            for output in stems.look_up(sounds):
                stem, _, codes = output.partition("<")
                found += self._readings(stems, stem, self._chain(codes[:-1]), math.inf)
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
                for output in stems.look_up(sounds, limit - stems.weight + _ROUNDING):
                    stem, _, codes = output.partition("<")
                    for reading in self._readings(stems, stem, self._chain(codes[:-1]), limit):
                        found.append(reading)
                        limit = min(limit, reading.weight + margin)
        for stems in layers if members > 1 else ():
            if stems.weight + self._lightest_join <= limit:
                for output in stems.look_up(sounds + JOIN_PROBE, limit - stems.weight + _ROUNDING):
                    for reading in self._compounds(stems, sounds, output, members, limit):
                        found.append(reading)
                        limit = min(limit, reading.weight + margin)
        return _ranked(found, margin)

    def _compounds(self, stems: Stems, sounds: str, output: str, members: int, limit: float) -> list[Reading]:
        """The readings that begin as the output says. Most outputs are chance, so the cheapest tests come first."""
        start, _, rest = output.rpartition(">")
        stem, _, codes = start.partition("<")
        chain, rest = self._chain(codes), rest[:-1]
        lightest = math.inf
        for entry in stems.with_stem(stem):
            lightest = min(lightest, entry.weight)
        join, room = chain.join, limit - stems.weight - chain.weight - lightest + _ROUNDING
        if room < 0 or join is None:
            return []
        if join.repeats:
            return self._repeated(stems, stem, chain, rest, limit)
        seconds = []
        for second in self._known(rest, members - 1, min(room, self._model.ranking.ceiling)):
            if second.weight <= room and accepts(join, second):
                seconds.append(second)
        found = []
        for first in self._readings(stems, stem, chain, limit - seconds[0].weight + _ROUNDING) if seconds else ():
            for second in seconds:
                # A join that lists its lemmas has weighed them already.
                weight = first.weight + second.weight + (0.0 if join.lemmas else self._shortness(second.members[0]))
                if weight <= limit:
                    found.append(self._joined(first, second, join, sounds[: -len(rest)], weight))
        return found

    def _chain(self, codes: str) -> _Chain:
        chain = self._chains.get(codes)
        if chain is None:
            if len(self._chains) > _REMEMBERED_PARTS:
                self._chains.clear()
            join = self._joins.get(codes.rpartition("<")[2])
            chain = self._chains[codes] = _Chain(codes, self._paths.least_weight(codes), join)
        return chain

    def _readings(self, stems: Stems, stem: str, chain: _Chain, limit: float) -> list[Reading]:
        """What a transducer's output means for the word's first member, as far as it weighs no more than `limit`."""
        layer_weight, guessed = stems.weight, stems.kind == "guesser"
        room = limit - layer_weight - chain.weight + _ROUNDING
        doubtful = stems.kind != "patterns" and stems not in self._trusted
        readings = []
        for entry in stems.with_stem(stem):
            if entry.word_class != chain.word_class or entry.weight > room:
                continue
            if doubtful and not guessed and self._is_overruled(entry):
                continue
            for inflection in self._paths.inflections(entry, chain.codes):
                if doubtful and self._needs_trust(inflection.labels):
                    continue
                if layer_weight + (entry.weight + inflection.weight) <= limit:
                    member = tuple.__new__(Member, (entry, inflection))
                    readings.append(simple_reading(member, stems.name, layer_weight, guessed))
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

    def _joined(self, first: Reading, second: Reading, join: Join, first_sounds: str, weight: float) -> Reading:
        if join.lemma == "joined":
            script = self._model.script
            lemma = script.from_sounds(first_sounds + script.to_sounds(second.lemma))
        else:
            lemma = first.lemma if join.lemma == "first" else second.lemma
        members, labels = first.members + second.members, first.labels + second.labels
        layer = max(first.layer, second.layer, key=self._layer_weights.__getitem__)
        return Reading(analysis_of(members), lemma, weight, False, layer, labels, self._features_of(labels), members)

    def _repeated(self, stems: Stems, stem: str, chain: _Chain, rest: str, limit: float) -> list[Reading]:
        """Reduplication is not finite-state, so it is here that the rest of the word is matched with the stem."""
        join, found = chain.join, []
        assert join
        replaced = re.match(join.replaced, stem) if rest.startswith(join.echo) else None
        if not replaced:
            return []
        copy_sounds = replaced[0] + rest[len(join.echo) :]
        if stems.arcs and copy_sounds[:2] not in self._openings(stems.arcs, stem):
            return []
        for second in self._known(copy_sounds, 1, self._model.ranking.ceiling):
            if second.members[0].entry.stem != stem or not accepts(join, second):
                continue
            copy = as_copy(self._model, second.members[0])
            for first in self._readings(stems, stem, chain, limit):
                weight = first.weight + copy.inflection.weight
                if first.members[0].entry == copy.entry and weight <= limit:
                    members, labels = (*first.members, copy), first.labels + copy.inflection.labels
                    analysis, features = analysis_of(members), self._features_of(labels)
                    found.append(Reading(analysis, first.lemma, weight, False, first.layer, labels, features, members))
        return found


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
