"""From an analysis, or a lemma and some labels, to the written forms."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from ..core.cache import Cache
from ..core.errors import PattaraiError, did_you_mean
from .analyser import LONGEST_WORD, accepts
from .model import STANDARD, VARIANT, Entry, Model, Morph
from .reading import Member, analysis_of, as_copy, simple_reading
from .surface import Surface, bare
from .transducers.label_search import Labels, LabelSearch, Match, Wanted, without
from .transducers.layers import Stems
from .transducers.morph_paths import Paths

_REQUEST = re.compile(r"(?P<lemma>.[^|+]*)(?P<labels>(?:\|?\+[^|+]+)*)")
_VARIANT_WEIGHT = 1.0
_MIXED_WEIGHT = 1.5  # for a form that shows its register in one morph; it is shared out if several show it
_USUAL_MARGIN = 0.35  # a form this much heavier than the best is a rare variant
_SPACE_AROUND_SIGN = re.compile(r"(?<!\s)\s*([+|=])\s*")
_MOST_LABELS, _LONGEST_REQUEST = 80, 4000
_MOST_CANDIDATES = 200
_MOST_FORMS = 1000


class Form(NamedTuple):
    """A generated word. The usual forms have the lower weights."""

    text: str
    analysis: str
    weight: float
    guessed: bool = False

    @property
    def rank(self) -> tuple[float, int, int, str]:
        """Of forms that weigh the same, the one with fewer morphs is the plainer."""
        return round(self.weight, 6), self.analysis.count("="), len(self.text), self.text

    def is_as_usual_as(self, best: "Form") -> bool:
        """A form with an increment that the best one does without is usual only if it is just as likely."""
        (weight, morphs, *_), (best_weight, best_morphs, *_) = self.rank, best.rank
        return weight <= best_weight + (_USUAL_MARGIN if morphs <= best_morphs else 0.0)


class _Candidate(NamedTuple):
    members: tuple[Member, ...]
    weight: float


class Generator:
    def __init__(self, model: Model, paths: Paths, layers: list[Stems], store: Cache) -> None:
        self._model, self._paths, self._surface = model, paths, Surface(model, store)
        self._layers = sorted(layers, key=lambda stems: (stems.kind == "guesser", stems.weight))

    @cached_property
    def _known_labels(self) -> set[str]:
        used = [morph.labels for morph in self._model.morphs] + [rule.labels for rule in self._model.rules]
        return set(self._model.labels).union(*used, self._model.token_labels.values())

    def generate(self, request: str, guess: bool, register: str = STANDARD) -> list[Form]:
        """A register label in the request must be in the form. `register` is only preferred to the standard."""
        lemma, written = self._read(request)
        if len(written) == 1 and written[0].label in self._model.token_labels.values():
            return [Form(lemma, f"{lemma}|+{written[0].label}", 0.0)]
        preferred, (wanted, asked) = self.register_labels(register), self._without_registers(written)
        levels = [layers for layers in self._trust_levels(guess) if any(stems.with_lemma(lemma) for stems in layers)]
        if preferred and (forms := self._freely(lemma, wanted, levels, preferred)):
            return forms
        if "|" in request:
            analysis = lemma + "".join(f"|+{label}={value}" if value else f"|+{label}" for label, value in written)
            if exact := self._exactly(analysis, lemma, wanted, levels, asked):
                return exact
        return self._freely(lemma, wanted, levels, asked)

    def register_labels(self, register: str) -> frozenset[str]:
        """The labels that mark a register, of which the standard has none."""
        names = dict.fromkeys([STANDARD, *self._model.registers.values()])
        if register not in names:
            hint = did_you_mean(register, names, f"The registers are: {', '.join(names)}.")
            raise PattaraiError(f"There is no register '{register}'. {hint}")
        return frozenset(label for label, name in self._model.registers.items() if name == register)

    def _without_registers(self, written: Labels) -> tuple[Labels, frozenset[str]]:
        """A register belongs to the whole word, so its label may stand anywhere in a request."""
        registers = self._model.registers
        asked = frozenset(label for label, _ in written if label in registers)
        return tuple(item for item in written if item.value or item.label not in asked), asked

    def _freely(self, lemma: str, wanted: Labels, levels: list[list[Stems]], registers: frozenset[str]) -> list[Form]:
        # A known lemma is not given the forms of some other word, unless the request names a part of speech.
        names_kind = any("upos" in self._model.label(label).features for label, _ in wanted[:1])
        for layers in levels if names_kind else levels[:1]:
            found: list[_Candidate] = []
            for match in Match:
                search = self._search(match, registers)
                found = _plainest([*found, *self._candidates(lemma, wanted, layers, search)], wanted, search)
                # If the labels as they stand give only a rare form, a freer reading may give the usual one.
                usual = (m[0].inflection for m, _ in found if not _is_marked(m[0], wanted, search))
                if any(inflection.weight < self._model.ranking.margin for inflection in usual):
                    break
            if forms := self._forms(found, registers, layers[0].kind == "guesser"):
                return _distinct(forms)
        return []

    def _exactly(
        self, analysis: str, lemma: str, wanted: Labels, levels: list[list[Stems]], registers: frozenset[str]
    ) -> list[Form]:
        """Every word that has this very analysis; a guessed one only if the lexicon has none."""
        search = self._search(Match.IN_ORDER, registers)
        for guessed in (False, True):
            layers = [stems for level in levels for stems in level if (stems.kind == "guesser") == guessed]
            candidates = self._candidates(lemma, wanted, layers, search)
            if registers.isdisjoint(self._model.marks):  # then spelling adds no label, and the rest need not be spelt
                candidates = [one for one in candidates if analysis_of(one.members) == analysis]
            if forms := [form for form in self._forms(candidates, registers, guessed) if form.analysis == analysis]:
                return _distinct(forms)
        return []

    def lemma_of(self, request: str) -> str:
        return self._read(request)[0]

    def forms_of(self, entry: Entry, labels: str) -> list[Form]:
        """The forms of one entry, which need not be in the lexicon yet, for labels that leave out no suffix."""
        return self.forms_of_each(entry, [labels])[0]

    def forms_of_each(self, entry: Entry, requests: Iterable[str], register: str = STANDARD) -> list[list[Form]]:
        """The same for many sets of labels, which share the work of the search. Each form is in the `register`."""
        search, named, cells = cache(self._search), self.register_labels(register), []
        for labels in requests:
            wanted, asked = self._without_registers(self.read_labels(f"+{labels}", labels))
            searches = (search(match, named | asked) for match in (Match.IN_ORDER, Match.ANY_ORDER))
            found = (_plainest(self._inflected(entry, wanted, 0.0, one), wanted, one) for one in searches)
            cells.append(_distinct(next(filter(None, (self._forms(some, named | asked) for some in found)), [])))
        return cells

    def _search(self, match: Match, registers: frozenset[str]) -> LabelSearch:
        return LabelSearch(self._model, self._paths, match, registers)

    def entries(self, lemma: str, guess: bool, wanted: Callable[[Entry], bool] | None = None) -> list[Entry]:
        """The lemma's entries in the most trusted layers that have any that are wanted."""
        for layers in self._trust_levels(guess):
            if found := list(filter(wanted, (entry for stems in layers for entry in stems.with_lemma(lemma)))):
                return sorted(found, key=lambda entry: entry.weight)
        return []

    def segments(self, members: tuple[Member, ...], word: str | None = None) -> list[str] | None:
        """The word's sounds, cut into stems and the morphs that have a marker; None if it is spelt otherwise.

        With no word, those of the members' preferred spelling.
        """
        return self._surface.segments(members, word)

    def spelling_rules_used(self, members: tuple[Member, ...], word: str) -> set[int]:
        """The numbers, from 0, of the spelling rules that change the word on its way to this spelling."""
        return self._surface.rules_used(members, word)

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
        entries = [(entry, stems.weight) for stems in layers for entry in stems.with_lemma(lemma)]
        # To name a lemma that only some register has is to ask for that register.
        entries = [(entry, weight) for entry, weight in entries if search.barred.isdisjoint(entry.labels)] or entries
        found = [one for entry, weight in entries for one in self._inflected(entry, wanted, weight, search)]
        return sorted(found, key=lambda candidate: candidate.weight)[:_MOST_CANDIDATES]

    def _inflected(self, entry: Entry, wanted: Labels, weight: float, search: LabelSearch) -> Iterator[_Candidate]:
        """The entry's words with these labels: by itself, joined to the lemma that a label names, or repeated."""
        for position, (label, value) in enumerate(wanted):
            if label in self._repeat_labels and value in ("", entry.lemma):
                copies = self._joined(entry, wanted[position + 1 :], 0.0, search)
                yield from self._repeated(entry, (*wanted[:position], Wanted(label, "")), list(copies), weight, search)
        yield from self._joined(entry, wanted, weight, search)

    def _repeated(
        self, entry: Entry, wanted: Labels, copies: list[_Candidate], weight: float, search: LabelSearch
    ) -> Iterator[_Candidate]:
        for steps in search.from_root(entry.word_class, without(wanted, self._own_labels(entry))) if copies else ():
            member = Member(entry, self._paths.inflect(entry, steps))
            morph = member.inflection.last_morph
            if not (morph and morph.join and morph.join.repeats):
                continue
            for (copy, *others), copy_weight in copies:
                if not others and accepts(morph.join, simple_reading(copy, "", 0.0)):
                    total = weight + member.inflection.weight + copy_weight
                    yield _Candidate((member, as_copy(self._model, copy)), total)

    def _own_labels(self, entry: Entry) -> list[str]:
        return [*self._model.classes[entry.word_class].labels, *entry.labels]

    def _joined(self, entry: Entry, wanted: Labels, weight: float, search: LabelSearch) -> Iterator[_Candidate]:
        joins = [i for i, (label, value) in enumerate(wanted) if value and label in self._join_labels]
        if len(joins) >= max(self._model.ranking.members, 1):
            return
        own = (*wanted[: joins[0]], Wanted(wanted[joins[0]].label, "")) if joins else wanted
        found = search.from_root(entry.word_class, without(own, self._own_labels(entry)))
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
                for rest in () if morph.join.repeats else rests:
                    if accepts(morph.join, simple_reading(rest.members[0], "", 0.0)):
                        yield _Candidate((member, *rest.members), total + rest.weight)
            elif not joins:
                yield _Candidate((member,), total)

    @cached_property
    def _join_labels(self) -> set[str]:
        return {morph.labels[-1] for morph in self._model.morphs if morph.join and not morph.join.repeats}

    @cached_property
    def _repeat_labels(self) -> set[str]:
        return {morph.labels[-1] for morph in self._model.morphs if morph.join and morph.join.repeats}

    def _forms(self, candidates: Iterable[_Candidate], registers: frozenset[str], guessed: bool = False) -> list[Form]:
        """The candidates' spellings. If there are any `registers`, each form has one of those labels."""
        forms: list[Form] = []
        for members, weight in sorted(candidates, key=lambda candidate: candidate.weight):
            if len(forms) > _MOST_FORMS:
                break
            for spelt, marks in self._surface.spellings(members):
                if not all(map(registers.issuperset, marks)):
                    continue
                marked = tuple(map(self._marked, members, marks)) if any(marks) else members
                shown = sum(name in registers for member in marked for name in member.inflection.labels)
                if shown or not registers:
                    text, rarity = self._model.script.from_sounds(bare(spelt)), _VARIANT_WEIGHT * spelt.count(VARIANT)
                    rarity += _weight_of(marked) - _weight_of(members) + (_MIXED_WEIGHT / shown if shown else 0.0)
                    forms.append(Form(text, analysis_of(marked), weight + rarity, guessed))
        return forms

    def _marked(self, member: Member, marks: tuple[str, ...]) -> Member:
        """The member with the register labels that its spelling gives it."""
        entry, inflection = member
        marked = Member(entry, self._paths.inflect(entry, inflection.steps, marks))
        is_copy = len(marked.inflection.labels) - len(marks) > len(inflection.labels)
        return as_copy(self._model, marked) if is_copy else marked


def _weight_of(members: tuple[Member, ...]) -> float:
    return sum(member.inflection.weight for member in members)


def _distinct(forms: list[Form]) -> list[Form]:
    """Each spelling once, lightest first."""
    distinct: dict[str, Form] = {}
    for form in sorted(forms, key=lambda form: form.rank):
        distinct.setdefault(form.text, form)
    return list(distinct.values())


def _plainest(candidates: Iterable[_Candidate], wanted: Labels, search: LabelSearch) -> list[_Candidate]:
    """Without the forms of a style or a meaning that was not asked for, unless there are no others."""
    found = list(candidates)
    return [one for one in found if not _is_marked(one.members[0], wanted, search)] or found


def _is_marked(member: Member, wanted: Labels, search: LabelSearch) -> bool:
    return search.is_marked(member.inflection.steps, wanted, member.inflection.labels)
