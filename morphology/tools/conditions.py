"""Conditions on a word, as the tools' data files write them: `{ labels = "verb post", without = "proper" }`."""

from typing import NamedTuple

from ...core.errors import did_you_mean
from ..compiler.notation.sections import Section
from ..model import Model
from ..reading import Reading

_LABEL_KEYS = ("labels", "all", "without", "last")


class Condition(NamedTuple):
    """A word must meet every part that is given. Each part but `all` and `without` lists alternatives."""

    words: frozenset[str]  # The word is written as one of these.
    endings: tuple[str, ...]  # The written word ends in one of these, which are held as sounds.
    lemmas: frozenset[str]
    classes: frozenset[str]  # The inflection class of the word, or of a compound's last member.
    labels: frozenset[str]
    all: frozenset[str]
    without: frozenset[str]
    last: frozenset[str]  # The last label that the analysis shows.

    @classmethod
    def read(cls, parent: Section, key: str, model: Model) -> "Condition":
        section, script = parent.section(key, " ".join(cls._fields)), model.script
        parts = {name: [script.normalise(item) for item in section.get(name, "").split()] for name in cls._fields}
        for label in (label for name in _LABEL_KEYS for label in parts[name] if label not in model.labels):
            parent.error(key, f"there is no label +{label}", did_you_mean(label, model.labels, "See labels.tsv."))
        for name in (name for name in parts["classes"] if name not in model.classes):
            parent.error(key, f"there is no class '{name}'", did_you_mean(name, model.classes, "See classes.tsv."))
        endings = tuple(map(script.to_sounds, parts["endings"]))
        return cls(frozenset(parts["words"]), endings, *(frozenset(parts[name]) for name in cls._fields[2:]))

    @property
    def is_given(self) -> bool:
        return any(self)

    def holds(self, word: str, reading: Reading, model: Model) -> bool:
        """A condition with no parts holds for every word."""
        shown = (label for label in reversed(reading.labels) if not model.label(label).hidden)
        return (
            (not self.words or word in self.words)
            and (not self.lemmas or reading.lemma in self.lemmas)
            and (not self.labels or not self.labels.isdisjoint(reading.labels))
            and (not self.all or self.all.issubset(reading.labels))
            and self.without.isdisjoint(reading.labels)
            and (not self.classes or reading.members[-1].entry.word_class in self.classes)
            and (not self.last or next(shown, "") in self.last)
            and (not self.endings or model.script.to_sounds(word).endswith(self.endings))
        )

    def picks(self, word: str, reading: Reading, model: Model) -> bool:
        """Like `holds`, except that a condition which the file leaves out picks no word."""
        return self.is_given and self.holds(word, reading, model)
