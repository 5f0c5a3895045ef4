"""Training with CRFsuite. Its weights are copied out, because its own files are not safe to read when damaged."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import pycrfsuite

from ....core.errors import PattaraiError
from .features import TokenFeatures
from .tagger import Tagger
from .treebanks import TaggedSentence

_SETTINGS = {"c1": 0.05, "c2": 0.3, "max_iterations": 80, "feature.possible_transitions": True}
_DECIMALS = 4


def train_tagger(features: TokenFeatures, sentences: Sequence[TaggedSentence]) -> Tagger:
    if not sentences:
        raise PattaraiError("There are no tagged sentences to learn from.")
    tags = sorted({tag for sentence in sentences for tag in sentence.tags})
    # CRFsuite gets numbers for names: it gives its weights back as text, which odd names would garble.
    numbers: dict[str, str] = {}

    def numbered(names: Iterable[str]) -> list[str]:
        return [numbers.setdefault(name, str(len(numbers))) for name in names]

    trainer = pycrfsuite.Trainer("lbfgs", _SETTINGS, verbose=False)
    for words, right in sentences:
        trainer.append(list(map(numbered, features.of_sentence(words))), [str(tags.index(tag)) for tag in right])
    with TemporaryDirectory() as folder:
        trainer.train(path := str(Path(folder) / "model"))
        reader = pycrfsuite.Tagger()
        with reader.open(path):
            trained = reader.info()
    names = list(numbers)
    weights: dict[str, list[float]] = {}
    for (name, tag), weight in trained.state_features.items():
        weights.setdefault(names[int(name)], [0] * len(tags))[int(tag)] = round(weight, _DECIMALS)
    numerals = list(map(str, range(len(tags))))
    transitions = [[trained.transitions.get((first, second), 0.0) for second in numerals] for first in numerals]
    return Tagger(features, tags, weights, transitions)
