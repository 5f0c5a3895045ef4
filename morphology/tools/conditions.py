"""Conditions on a word, as the tools' data files write them: `{ labels = "verb post", without = "proper" }`."""

from typing import NamedTuple

from ...core.errors import did_you_mean
from ..compiler.notation.sections import Section
from ..model import Model
from ..reading import Reading

_LABEL_KEYS = ("labels", "without", "last")


class Condition(NamedTuple):
    """Each part lists alternatives. A word must meet every part that is given."""

    words: frozenset[str]  # as written
    endings: tuple[str, ...]  # of the written word, as sounds
    lemmas: frozenset[str]
    labels: frozenset[str]
    without: frozenset[str]
    last: frozenset[str]  # the last label that an analysis shows

    @classmethod
    def read(cls, parent: Section, key: str, model: Model) -> "Condition":
        section, script = parent.section(key, " ".join(cls._fields)), model.script
        parts = {name: [script.normalise(item) for item in section.get(name, "").split()] for name in cls._fields}
        for label in (label for name in _LABEL_KEYS for label in parts[name] if label not in model.labels):
            parent.error(key, f"there is no label +{label}", did_you_mean(label, model.labels, "See labels.tsv."))
        endings = tuple(map(script.to_sounds, parts["endings"]))
        return cls(frozenset(parts["words"]), endings, *(frozenset(parts[name]) for name in ("lemmas", *_LABEL_KEYS)))

    @property
    def is_given(self) -> bool:
        return any(self)

    def holds(self, word: str, reading: Reading, model: Model) -> bool:
        shown = (label for label in reversed(reading.labels) if not model.label(label).hidden)
        return (
            (not self.words or word in self.words)
            and (not self.lemmas or reading.lemma in self.lemmas)
            and (not self.labels or not self.labels.isdisjoint(reading.labels))
            and self.without.isdisjoint(reading.labels)
            and (not self.last or next(shown, "") in self.last)
            and (not self.endings or model.script.to_sounds(word).endswith(self.endings))
        )
