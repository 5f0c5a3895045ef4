"""From an analysis, or a lemma and some labels, to the written forms."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ..core.cache import Cache
from ..core.errors import PattaraiError, did_you_mean
from .analyser import LONGEST_WORD, accepts
from .model import JOIN_PROBE, SUFFIX_BOUNDARY, VARIANT, WORD_BOUNDARY, Entry, Model, Morph
from .reading import Member, analysis_of, simple_reading
from .transducers.label_search import Labels, LabelSearch, Match, Wanted, without
from .transducers.layers import Stems, load_transducer
from .transducers.libfoma import Transducer
from .transducers.morph_paths import Paths

_TRIGGER = re.compile(f"<[^>]*>|{JOIN_PROBE}")
_BOUNDARY = re.compile(f"[{SUFFIX_BOUNDARY}{WORD_BOUNDARY}]")
_REQUEST = re.compile(r"(?P<lemma>.[^|+]*)(?P<labels>(?:\|?\+[^|+]+)*)")
_VARIANT_WEIGHT = 1.0
_SPACE_AROUND_SIGN = re.compile(r"(?<!\s)\s*([+|=])\s*")
_MOST_LABELS, _LONGEST_REQUEST = 80, 4000
_MOST_CANDIDATES = _MOST_SPELLINGS = 200
_MOST_FORMS = 1000


class Form(NamedTuple):
    """A generated word. Standard forms have the lower weights."""

    text: str
    analysis: str
    weight: float
    guessed: bool = False

    @property
    def rank(self) -> tuple[float, int, int, str]:
        """Of forms that weigh the same, the one with fewer morphs is the plainer."""
        return round(self.weight, 6), self.analysis.count("="), len(self.text), self.text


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
            spellings.sort(key=lambda spelt: spelt.count(VARIANT))
            del spellings[_MOST_SPELLINGS:]
        return spellings

    @cached_property
    def _known_labels(self) -> set[str]:
        used = [morph.labels for morph in self._model.morphs] + [rule.labels for rule in self._model.rules]
        return set(self._model.labels).union(*used, self._model.token_labels.values())

    def generate(self, request: str, guess: bool) -> list[Form]:
        lemma, wanted = self._read(request)
        if len(wanted) == 1 and wanted[0].label in self._model.token_labels.values():
            return [Form(lemma, f"{lemma}|+{wanted[0].label}", 0.0)]
        spelt_out = lemma + "".join(f"|+{label}={value}" if value else f"|+{label}" for label, value in wanted)
        levels = [layers for layers in self._trust_levels(guess) if any(stems.with_lemma(lemma) for stems in layers)]
        if "|" in request and (exact := self._exactly(spelt_out, lemma, wanted, levels)):
            return exact
        # A known lemma is not given the forms of some other word, unless the request names a part of speech.
        names_kind = any("upos" in self._model.label(label).features for label, _ in wanted[:1])
        for layers in levels if names_kind else levels[:1]:
            found: list[_Candidate] = []
            for match in Match:
                search = self._search(match)
                found = _plainest([*found, *self._candidates(lemma, wanted, layers, search)], wanted, search)
                # If the labels as they stand give only a rare form, a freer reading may give the usual one.
                usual = (m[0].inflection for m, _ in found if not _is_marked(m[0], wanted, search))
                if any(inflection.weight < self._model.ranking.margin for inflection in usual):
                    break
            if forms := self._forms(found, layers[0].kind == "guesser"):
                return forms
        return []

    def _exactly(self, analysis: str, lemma: str, wanted: Labels, levels: list[list[Stems]]) -> list[Form]:
        """Every word that has this very analysis; a guessed one only if the lexicon has none."""
        search = self._search(Match.IN_ORDER)
        for guessed in (False, True):
            layers = [stems for level in levels for stems in level if (stems.kind == "guesser") == guessed]
            candidates = self._candidates(lemma, wanted, layers, search)
            if forms := self._forms((c for c in candidates if analysis_of(c.members) == analysis), guessed):
                return forms
        return []

    def lemma_of(self, request: str) -> str:
        return self._read(request)[0]

    def forms_of(self, entry: Entry, labels: str) -> list[Form]:
        """The forms of one entry, which need not be in the lexicon yet, for labels that leave out no suffix."""
        return self.forms_of_each(entry, [labels])[0]

    def forms_of_each(self, entry: Entry, requests: Iterable[str]) -> list[list[Form]]:
        """The same for many sets of labels, which share the work of the search."""
        in_order, any_order = self._search(Match.IN_ORDER), self._search(Match.ANY_ORDER)
        return [
            self._forms(_plainest(self._inflected(entry, wanted, 0.0, in_order), wanted, in_order))
            or self._forms(_plainest(self._inflected(entry, wanted, 0.0, any_order), wanted, any_order))
            for wanted in (self.read_labels(f"+{labels}", labels) for labels in requests)
        ]

    def _search(self, match: Match) -> LabelSearch:
        return LabelSearch(self._model, self._paths, match)

    def entries(self, lemma: str, guess: bool, wanted: Callable[[Entry], bool] | None = None) -> list[Entry]:
        """The lemma's entries in the most trusted layers that have any that are wanted."""
        for layers in self._trust_levels(guess):
            if found := list(filter(wanted, (entry for stems in layers for entry in stems.with_lemma(lemma)))):
                return sorted(found, key=lambda entry: entry.weight)
        return []

    def segments(self, members: tuple[Member, ...], word: str | None = None) -> list[str] | None:
        """The word's sounds, cut before each stem and each morph that has a marker; None if it is spelt otherwise.

        With no word, those of the members' preferred spelling.
        """
        sounds = None if word is None else self._model.script.to_sounds(word)
        pieces = (_BOUNDARY.split(_TRIGGER.sub("", spelt)) for spelt in self._spell(members))
        return next((found for found in pieces if sounds in (None, "".join(found))), None)

    def spelling_rules_used(self, members: tuple[Member, ...], word: str) -> set[int]:
        """The numbers, from 0, of the spelling rules that change the word on its way to this spelling."""
        if members[0].entry.word_class not in self._model.classes:
            return set()
        sounds, found = self._model.script.to_sounds(word), set[int]()
        rests = [rest for rest in map(bare, self._spell(members[1:])) if sounds.endswith(rest)] if members[1:] else []
        ways = {self._underlying(members[0]) + "".join(rest + JOIN_PROBE for rest in rests[:1]): found}
        for number, rule in enumerate(self._spelling_rules):
            steps = ((before, after) for before in list(ways)[:_MOST_SPELLINGS] for after in rule.down(before))
            ways = {after: ways[before] | ({number} if after != before else found) for before, after in steps}
        if rests:
            found = self.spelling_rules_used(members[1:], self._model.script.from_sounds(rests[0]))
        return found.union(*(used for spelt, used in ways.items() if bare(spelt) == sounds))

    def _underlying(self, member: Member) -> str:
        entry, inflection = member
        morphs = "".join(step.underlying for step in inflection.steps if isinstance(step, Morph))
        return entry.stem + self._model.classes[entry.word_class].marker + morphs

    def _read(self, request: str) -> tuple[str, Labels]:
        text = self._model.script.normalise(_SPACE_AROUND_SIGN.sub(r"\1", request.strip()))
        match = _REQUEST.fullmatch(text) if len(text) < _LONGEST_REQUEST else None
        if not match or len(match["lemma"]) > LONGEST_WORD or text.count("+") > _MOST_LABELS:
            raise PattaraiError(
                f"'{request[:200]}' is not an analysis. Write a lemma and then labels: LEMMA+label+label."
            )
        if match["lemma"][0] in "+|" and len(match["lemma"]) > 1:
            raise PattaraiError(f"'{request}' has no lemma. Write a lemma and then labels: LEMMA+label+label.")
        return match["lemma"], self.read_labels(match["labels"], request)

    def read_labels(self, text: str, request: str) -> Labels:
        wanted = []
        for label, _, value in (item.partition("=") for item in re.findall(r"\+([^|+]+)", text)):
            if label not in self._known_labels and label.lower() not in self._known_labels:
                hint = did_you_mean(label, self._known_labels, "`pattarai labels` lists them.")
                raise PattaraiError(f"'{request}': there is no label +{label}. {hint}")
            wanted.append(Wanted(label if label in self._known_labels else label.lower(), value))
        return tuple(wanted)

    def _trust_levels(self, guess: bool) -> Iterator[list[Stems]]:
        levels: dict[tuple[bool, float], list[Stems]] = {}
        for stems in self._layers:
            if guess or stems.kind != "guesser":
                levels.setdefault((stems.kind == "guesser", stems.weight), []).append(stems)
        yield from levels.values()

    def _candidates(self, lemma: str, wanted: Labels, layers: list[Stems], search: LabelSearch) -> list[_Candidate]:
        found = [
            candidate
            for stems in layers
            for entry in stems.with_lemma(lemma)
            for candidate in self._inflected(entry, wanted, stems.weight, search)
        ]
        return sorted(found, key=lambda candidate: candidate.weight)[:_MOST_CANDIDATES]

    def _inflected(self, entry: Entry, wanted: Labels, weight: float, search: LabelSearch) -> Iterator[_Candidate]:
        joins = [i for i, (label, value) in enumerate(wanted) if value and label in self._join_labels]
        if len(joins) >= max(self._model.ranking.members, 1):
            return
        own = (*wanted[: joins[0]], Wanted(wanted[joins[0]].label, "")) if joins else wanted
        own = without(own, [*self._model.classes[entry.word_class].labels, *entry.labels])
        found = search.from_root(entry.word_class, own)
        rests: list[_Candidate] = []
        if joins and found:
            lexicon = [stems for stems in self._layers if stems.kind == "lexicon"]
            rests = self._candidates(wanted[joins[0]].value, wanted[joins[0] + 1 :], lexicon, search)
        for steps in found:
            member = Member(entry, self._paths.inflect(entry, steps))
            # The weight of a bare stem tells how seldom it is to be read so. As a form it is the plainest of all.
            suffixed = any(isinstance(step, Morph) and (step.shown or step.join) for step in steps)
            total = weight + entry.weight + (member.inflection.weight if suffixed else 0.0)
            morph = member.inflection.last_morph
            if morph and morph.join:
                for rest in rests:
                    if accepts(morph.join, simple_reading(rest.members[0], "", 0.0)):
                        yield _Candidate((member, *rest.members), total + rest.weight)
            elif not joins:
                yield _Candidate((member,), total)

    @cached_property
    def _join_labels(self) -> set[str]:
        return {morph.labels[-1] for morph in self._model.morphs if morph.join}

    def _forms(self, candidates: Iterable[_Candidate], guessed: bool = False) -> list[Form]:
        """Each spelling once, lightest first."""
        forms: list[Form] = []
        for members, weight in sorted(candidates, key=lambda candidate: candidate.weight):
            if len(forms) > _MOST_FORMS:
                break
            for spelt in self._spell(members):
                text = self._model.script.from_sounds(bare(spelt))
                forms.append(Form(text, analysis_of(members), weight + _VARIANT_WEIGHT * spelt.count(VARIANT), guessed))
        distinct: dict[str, Form] = {}
        for form in sorted(forms, key=lambda form: form.rank):
            distinct.setdefault(form.text, form)
        return list(distinct.values())

    def _spell(self, members: tuple[Member, ...]) -> list[str]:
        """The members' sounds after the spelling rules, still with their boundaries and triggers."""
        if members[0].entry.word_class not in self._model.classes:
            return []
        underlying = self._underlying(members[0])
        if len(members) == 1:
            return self._respell(underlying)
        # As in analysis, a member is spelt against the finished spelling of the rest.
        return [
            _spliced(spelt, rest)
            for rest in self._spell(members[1:])
            for spelt in self._respell(underlying + bare(rest) + JOIN_PROBE)
            if WORD_BOUNDARY in spelt
        ]


def _plainest(candidates: Iterable[_Candidate], wanted: Labels, search: LabelSearch) -> list[_Candidate]:
    """Without the forms of a style or a meaning that was not asked for, unless there are no others."""
    found = list(candidates)
    return [one for one in found if not _is_marked(one.members[0], wanted, search)] or found


def _is_marked(member: Member, wanted: Labels, search: LabelSearch) -> bool:
    return search.is_marked(member.inflection.steps, wanted, member.inflection.labels)


def _spliced(spelt: str, rest: str) -> str:
    """A first member that was spelt with the bare `rest` after it, with the boundaries of `rest` put back."""
    first, _, after = spelt.rpartition(WORD_BOUNDARY)
    if not bare(after).endswith(bare(rest)):
        return spelt
    seam = bare(after).removesuffix(bare(rest))  # a glide or a doubled consonant
    return first + VARIANT * after.count(VARIANT) + seam + WORD_BOUNDARY + rest


def bare(spelt: str) -> str:
    """The sounds alone, without boundaries and triggers."""
    return _BOUNDARY.sub("", _TRIGGER.sub("", spelt))
