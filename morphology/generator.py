"""From an analysis, or a lemma and some labels, to the written forms."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ..core.cache import Cache
from ..core.errors import PattaraiError, did_you_mean
from .analyser import LONGEST_WORD, accepts
from .foma import Transducer
from .model import JOIN_PROBE, SUFFIX_BOUNDARY, VARIANT, WORD_BOUNDARY, Entry, Model, Morph
from .paths import ROOT, Paths, State, Steps
from .reading import Member, analysis_of, simple_reading
from .stems import Stems, load_transducer

_TRIGGER = re.compile(f"<[^>]*>|{JOIN_PROBE}")
_BOUNDARY = re.compile(f"[{SUFFIX_BOUNDARY}{WORD_BOUNDARY}]")
_REQUEST = re.compile(r"(?P<lemma>.[^|+]*)(?P<labels>(?:\|?\+[^|+]+)*)")
_VARIANT_WEIGHT = 1.0
_MOST_LABELS = 80


class Form(NamedTuple):
    """A generated word. Standard forms have the lower weights."""

    text: str
    analysis: str
    weight: float


class _Wanted(NamedTuple):
    label: str
    value: str


class _Candidate(NamedTuple):
    members: tuple[Member, ...]
    weight: float


class Generator:
    def __init__(self, model: Model, paths: Paths, layers: list[Stems], store: Cache) -> None:
        self._model, self._paths, self._store = model, paths, store
        self._layers = sorted(layers, key=lambda stems: (stems.kind == "guesser", stems.weight))

    @cached_property
    def _spelling_rules(self) -> list[Transducer]:
        return [load_transducer(self._store, name) for name in self._model.spelling]

    def _respell(self, underlying: str) -> list[str]:
        spellings = [underlying]
        for rule in self._spelling_rules:
            spellings = list(dict.fromkeys(after for before in spellings for after in rule.down(before)))
        return spellings

    @cached_property
    def _known_labels(self) -> set[str]:
        used = [morph.labels for morph in self._model.morphs] + [rule.labels for rule in self._model.rules]
        return set(self._model.labels).union(*used, self._model.token_labels.values())

    def generate(self, request: str, guess: bool) -> list[Form]:
        lemma, wanted = self._read(request)
        if len(wanted) == 1 and wanted[0].label in self._model.token_labels.values():
            return [Form(lemma, f"{lemma}|+{wanted[0].label}", 0.0)]
        exact = lemma + "".join(f"|+{label}={value}" if value else f"|+{label}" for label, value in wanted)
        fallback: list[Form] = []
        for layers in self._trust_levels(guess):
            forms = self._forms(list(self._candidates(lemma, wanted, layers)), wanted)
            if matches := [form for form in forms if form.analysis == exact]:
                return _each_once(matches)
            fallback = fallback or forms
            # A known lemma is not given the forms of some other word, unless the request spells them out.
            if not any(value for _, value in wanted) and "|" not in request and self._has(lemma, layers):
                break
        return _each_once(fallback)

    def forms_of(self, entry: Entry, labels: str) -> list[Form]:
        """The forms of one entry, which need not be in the lexicon yet."""
        _, wanted = self._read(f"{entry.lemma}+{labels}")
        return _each_once(self._forms(list(self._inflected(entry, wanted, 0.0)), wanted))

    def entries(self, lemma: str, guess: bool) -> list[Entry]:
        """The lemma's entries in the most trusted layers that have any."""
        for layers in self._trust_levels(guess):
            if found := [entry for stems in layers for entry in stems.with_lemma(lemma)]:
                return sorted(found, key=lambda entry: entry.weight)
        return []

    def segments(self, members: tuple[Member, ...], word: str) -> list[str] | None:
        """The word's sounds, cut before each stem and each morph that has a marker; None if it is spelt otherwise."""
        sounds = self._model.script.to_sounds(word)
        pieces = (_BOUNDARY.split(_TRIGGER.sub("", spelt)) for spelt in self._spell(members))
        return next((found for found in pieces if "".join(found) == sounds), None)

    def _read(self, request: str) -> tuple[str, list[_Wanted]]:
        match = _REQUEST.fullmatch(self._model.script.normalise(request.strip()))
        if not match or len(match["lemma"]) > LONGEST_WORD or request.count("+") > _MOST_LABELS:
            raise PattaraiError(f"'{request}' is not an analysis. Write a lemma and then labels: LEMMA+label+label.")
        wanted = [_Wanted(*item.partition("=")[::2]) for item in re.findall(r"\+([^|+]+)", match["labels"])]
        for label, _ in wanted:
            if label not in self._known_labels:
                hint = did_you_mean(label, self._known_labels, "`pattarai labels` lists them.")
                raise PattaraiError(f"'{request}': there is no label +{label}. {hint}")
        return match["lemma"], wanted

    def _trust_levels(self, guess: bool) -> Iterator[list[Stems]]:
        levels: dict[tuple[bool, float], list[Stems]] = {}
        for stems in self._layers:
            if guess or stems.kind != "guesser":
                levels.setdefault((stems.kind == "guesser", stems.weight), []).append(stems)
        yield from levels.values()

    @staticmethod
    def _has(lemma: str, layers: list[Stems]) -> bool:
        return any(stems.with_lemma(lemma) for stems in layers)

    def _candidates(self, lemma: str, wanted: list[_Wanted], layers: list[Stems]) -> Iterator[_Candidate]:
        for stems in layers:
            for entry in stems.with_lemma(lemma):
                yield from self._inflected(entry, wanted, stems.weight)

    def _inflected(self, entry: Entry, wanted: list[_Wanted], weight: float) -> Iterator[_Candidate]:
        own, next_lemma, next_wanted = self._first_member(wanted)
        left = _without(own, [*self._model.classes[entry.word_class].labels, *entry.labels])
        for steps in self._search(State(ROOT, entry.word_class), left, frozenset()):
            member = Member(entry, self._paths.inflect(entry, steps))
            total = weight + entry.weight + member.inflection.weight
            morph = member.inflection.last_morph
            if not (morph and morph.join):
                if not next_lemma:
                    yield _Candidate((member,), total)
            elif next_lemma:
                lexicon = [stems for stems in self._layers if stems.kind == "lexicon"]
                for rest in self._candidates(next_lemma, next_wanted, lexicon):
                    if accepts(morph.join, simple_reading(rest.members[0], "", 0.0)):
                        yield _Candidate((member, *rest.members), total + rest.weight)

    def _first_member(self, wanted: list[_Wanted]) -> tuple[list[_Wanted], str, list[_Wanted]]:
        """Cut a request at the first label that joins another word of the lexicon."""
        for position, (label, value) in enumerate(wanted):
            if value and label in self._join_labels:
                return [*wanted[:position], _Wanted(label, "")], value, wanted[position + 1 :]
        return wanted, "", []

    @cached_property
    def _join_labels(self) -> set[str]:
        return {morph.labels[-1] for morph in self._model.morphs if morph.join}

    def _search(self, state: State, wanted: list[_Wanted], visited: frozenset[tuple[State, int]]) -> Iterator[Steps]:
        """Paths that carry every wanted label, and no written morph that was not asked for."""
        here = (state, len(wanted))
        if here in visited:
            return
        for moves in self._paths.moves(state).values():
            morph = moves[0].morph
            after_morph = self._spend(morph, wanted) if morph else wanted
            for move in moves if after_morph is not None else ():
                assert after_morph is not None
                left = _without(after_morph, [name for step in move.steps if step is not morph for name in step.labels])
                if move.state:
                    yield from (move.steps + more for more in self._search(move.state, left, visited | {here}))
                elif not left:
                    yield move.steps

    def _spend(self, morph: Morph, wanted: list[_Wanted]) -> list[_Wanted] | None:
        """What is still wanted after this morph, or None if the morph is not wanted."""
        left = wanted
        for name in morph.labels:
            shown = morph.shown if name == morph.labels[-1] else ""
            position = next((i for i, item in enumerate(left) if item.label == name), None)
            if position is not None and left[position].value in ("", shown):
                left = left[:position] + left[position + 1 :]
            elif morph.underlying and not (self._model.label(name).implied or self._model.label(name).hidden):
                return None
        return _without(left, self._model.classes[morph.continues].labels) if morph.continues else left

    def _forms(self, candidates: list[_Candidate], wanted: list[_Wanted]) -> list[Form]:
        in_order = [candidate for candidate in candidates if _keeps_order(candidate.members, wanted)]
        forms = []
        for members, weight in in_order or candidates:
            for spelt in self._spell(members):
                text = self._model.script.from_sounds(_bare(spelt))
                forms.append(Form(text, analysis_of(members), weight + _VARIANT_WEIGHT * spelt.count(VARIANT)))
        return sorted(forms, key=lambda form: (round(form.weight, 6), len(form.text), form.text))

    def _spell(self, members: tuple[Member, ...]) -> list[str]:
        """The members' sounds after the spelling rules, still with their boundaries and triggers."""
        entry, inflection = members[0]
        if entry.word_class not in self._model.classes:
            return []
        morphs = "".join(step.underlying for step in inflection.steps if isinstance(step, Morph))
        underlying = entry.stem + self._model.classes[entry.word_class].marker + morphs
        if len(members) == 1:
            return self._respell(underlying)
        # As in analysis, a member is spelt against the finished spelling of the rest.
        return [
            spelt[: spelt.rindex(WORD_BOUNDARY) + 1] + rest
            for rest in self._spell(members[1:])
            for spelt in self._respell(underlying + _bare(rest) + JOIN_PROBE)
            if WORD_BOUNDARY in spelt
        ]


def _bare(spelt: str) -> str:
    return _BOUNDARY.sub("", _TRIGGER.sub("", spelt))


def _without(wanted: list[_Wanted], labels: list[str]) -> list[_Wanted]:
    left = list(wanted)
    for label in labels:
        if (label, "") in left:
            left.remove(_Wanted(label, ""))
    return left


def _keeps_order(members: tuple[Member, ...], wanted: list[_Wanted]) -> bool:
    labels = (label for member in members for label in member.inflection.labels)
    return all(item.label in labels for item in wanted)


def _each_once(forms: list[Form]) -> list[Form]:
    distinct: dict[str, Form] = {}
    for form in forms:
        distinct.setdefault(form.text, form)
    return list(distinct.values())
