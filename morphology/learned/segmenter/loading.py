"""The segmenter that a morphology teaches by itself: from the cache if nothing has changed, else trained now."""

from collections.abc import Callable

from ....core.cache import Cache, code_key, digest
from ...morphology import Morphology
from .segmenter import TRAINING_WORDS, Segmenter


def default_segmenter(morphology: Morphology, report: Callable[[str], None] | None = None) -> Segmenter:
    """Trained on the morphology's analyses of words that it generates. `report` hears if that has to be done."""
    store, name = Cache(), f"{digest(morphology.model.key, code_key('morphology'))}.segmenter"
    if stored := store.read_json(name):
        return Segmenter.from_json(stored, morphology)
    if report:
        report("training the segmenter on the transducer's analyses; this is done once for each build")
    from .random_words import drawn_examples
    from .training import train_segmenter  # with numpy and scipy, too slow to import when there is nothing to train

    segmenter = train_segmenter(morphology, drawn_examples(morphology, TRAINING_WORDS))
    store.store_json(name, segmenter.to_json())
    return segmenter
