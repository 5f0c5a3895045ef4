"""Running one item, here or in a process that serves items until its input closes."""

import pickle
import time
from dataclasses import replace
from typing import IO

from ...core.cache import Cache
from ...morphology import Morphology
from ...parser import Parser
from ...parser.parser import CHARTS_BUILT
from ..format.items import Item
from ..format.observations import Observation
from ..reuse.footprints import Footprint, footprint_of
from .sentence_checks import observe_sentence
from .word_checks import observe_word

# An item's result, and what it rested on.
Observed = tuple[Observation, Footprint | None]


def cut_short(reason: str) -> Observed:
    return Observation(faults=[reason], limit=reason), None


def observe(parser: Parser, item: Item, seconds: float) -> Observed:
    started, noting = time.thread_time(), CHARTS_BUILT.set([])
    try:
        seen = observe_word(parser.morphology, item) if item.pairing else observe_sentence(parser, item, seconds)
        return replace(seen, seconds=round(time.thread_time() - started, 5)), footprint_of(
            item, seen, CHARTS_BUILT.get()
        )
    except (RecursionError, MemoryError):
        return cut_short("it needs more memory than there is")
    finally:
        CHARTS_BUILT.reset(noting)


def serve(requests: IO[bytes], replies: IO[bytes]) -> None:
    # The grammar is sent, not read from its files, which may have been saved again since the run began.
    morphology_folder, model, grammar, folder, seconds = pickle.load(requests)
    parser = Parser(Morphology(morphology_folder, model, Cache()), grammar, folder)
    pickle.dump(None, replies)
    replies.flush()
    while True:
        for item in pickle.load(requests):
            pickle.dump(observe(parser, item, seconds), replies)
            replies.flush()
