"""The segmenter that a morphology teaches by itself: from the cache if nothing has changed, else trained now."""

from collections.abc import Callable
from pathlib import Path

from ...core.cache import Cache, digest, digest_files
from ...core.files import source_files
from ..morphology import Morphology
from .segmenter import TRAINING_WORDS, Segmenter


def default_segmenter(morphology: Morphology, report: Callable[[str], None] | None = None) -> Segmenter:
    """Trained on the morphology's analyses of words that it generates. `report` hears if that has to be done."""
    package, store = Path(__file__).parent, Cache()
    name = f"{digest(morphology.model.key, digest_files(source_files(package, '*.py'), package))}.segmenter"
    if stored := store.read_json(name):
        return Segmenter.from_json(stored, morphology)
    if report:
        report("training the segmenter on the transducer's analyses; this is done once for each build")
    from .drawing import drawn_examples
    from .training import train_segmenter  # with numpy and scipy, too slow to import when there is nothing to train

    segmenter = train_segmenter(morphology, drawn_examples(morphology, TRAINING_WORDS))
    store.store_json(name, segmenter.to_json())
    return segmenter
