"""From the members of a word to its spellings, by running the spelling rules one after another."""

import re
from functools import cached_property
from typing import NamedTuple

from ..core.cache import Cache
from .model import JOIN_PROBE, SUFFIX_BOUNDARY, VARIANT, WORD_BOUNDARY, Model, Morph
from .reading import Member
from .transducers.layers import load_transducer
from .transducers.libfoma import Transducer

_TRIGGER = re.compile(f"<[^>]*>|{JOIN_PROBE}")
_ARCHIPHONEME = re.compile("<[A-Z]")
_BOUNDARY = re.compile(f"[{SUFFIX_BOUNDARY}{WORD_BOUNDARY}]")
_MOST_SPELLINGS = 200


class Spelling(NamedTuple):
    text: str  # the sounds, still with their boundaries and triggers
    marks: tuple[tuple[str, ...], ...]  # for each member, the register labels that the rules gave it


def bare(spelt: str) -> str:
    """The sounds alone, without boundaries and triggers."""
    return _BOUNDARY.sub("", _TRIGGER.sub("", spelt))


class Surface:
    def __init__(self, model: Model, store: Cache) -> None:
        self._model, self._store = model, store

    @cached_property
    def _rules(self) -> list[Transducer]:
        return [load_transducer(self._store, name) for name in self._model.spelling]

    def spellings(self, members: tuple[Member, ...]) -> list[Spelling]:
        """Every way to write the word, the preferred ones first."""
        if members[0].entry.word_class not in self._model.classes:
            return []
        underlying = self._underlying(members[0])
        if len(members) == 1:
            return [Spelling(spelt, (self._marks(spelt),)) for spelt in self._respell(underlying)]
        # As in analysis, a member is spelt against the finished spelling of the rest.
        return [
            Spelling(_spliced(spelt, rest.text), (self._marks(spelt), *rest.marks))
            for rest in self._rests(members)
            for spelt in self._respell(underlying + bare(rest.text) + JOIN_PROBE)
            if WORD_BOUNDARY in spelt
        ]

    def segments(self, members: tuple[Member, ...], word: str | None) -> list[str] | None:
        sounds = None if word is None else self._model.script.to_sounds(word)
        pieces = (_BOUNDARY.split(_TRIGGER.sub("", spelling.text)) for spelling in self.spellings(members))
        return next((found for found in pieces if sounds in (None, "".join(found))), None)

    def rules_used(self, members: tuple[Member, ...], word: str) -> set[int]:
        if members[0].entry.word_class not in self._model.classes:
            return set()
        sounds, found = self._model.script.to_sounds(word), set[int]()
        rests = [bare(rest.text) for rest in self._rests(members)] if members[1:] else []
        rests = [rest for rest in rests if sounds.endswith(rest)]
        # Each spelling that has been reached, with the rules that changed the word on the way to it.
        ways = {self._underlying(members[0]) + "".join(rest + JOIN_PROBE for rest in rests[:1]): found}
        for number, rule in enumerate(self._rules):
            steps = ((before, after) for before in list(ways)[:_MOST_SPELLINGS] for after in rule.down(before))
            ways = {after: ways[before] | ({number} if after != before else found) for before, after in steps}
        if rests:
            found = self.rules_used(members[1:], self._model.script.from_sounds(rests[0]))
        return found.union(*(used for spelt, used in ways.items() if bare(spelt) == sounds))

    def _rests(self, members: tuple[Member, ...]) -> list[Spelling]:
        """The spellings of all but the first member. In an echo word they begin with other sounds."""
        rests, morph = self.spellings(members[1:]), members[0].inflection.last_morph
        if not (morph and morph.join and morph.join.repeats):
            return rests
        replaced = re.match(morph.join.replaced, members[0].entry.stem)
        return [
            rest._replace(text=morph.join.echo + rest.text.removeprefix(replaced[0]))
            for rest in rests
            if replaced and rest.text.startswith(replaced[0])
        ]

    def _underlying(self, member: Member) -> str:
        entry, inflection = member
        morphs = [step for step in inflection.steps if isinstance(step, Morph)]
        prefixes = "".join(morph.underlying for morph in morphs if morph.is_prefix)
        suffixes = "".join(morph.underlying for morph in morphs if not morph.is_prefix)
        return prefixes + entry.stem + self._model.classes[entry.word_class].marker + suffixes

    def _respell(self, underlying: str) -> list[str]:
        spellings = [underlying]
        for rule in self._rules:
            spellings = list(dict.fromkeys(after for before in spellings for after in rule.down(before)))
            if len(spellings) > 1:
                spellings.sort(key=lambda spelt: (len(self._marks(spelt)), spelt.count(VARIANT)))
                del spellings[_MOST_SPELLINGS:]
        return [spelt for spelt in spellings if not _ARCHIPHONEME.search(spelt)]

    def _marks(self, spelt: str) -> tuple[str, ...]:
        return tuple(name for name in self._model.marks if f"<{name}>" in spelt)


def _spliced(spelt: str, rest: str) -> str:
    """A first member that was spelt with the bare `rest` after it, with the boundaries of `rest` put back."""
    first, _, after = spelt.rpartition(WORD_BOUNDARY)
    if not bare(after).endswith(bare(rest)):
        return spelt
    seam = bare(after).removesuffix(bare(rest))  # a glide or a doubled consonant
    return first + VARIANT * after.count(VARIANT) + seam + WORD_BOUNDARY + rest
