"""Running one item, here or in a process that serves items until its input closes."""

import gc
import os
import pickle
import sys
import time
from contextlib import suppress
from dataclasses import replace

from ..core.cache import Cache
from ..morphology import Morphology
from ..parser import Parser
from .items import Item
from .observations import Observation
from .sentence_checks import observe_sentence
from .word_checks import observe_word


def cut_short(reason: str) -> Observation:
    return Observation(faults=[reason], limit=reason)


def observe(parser: Parser, item: Item, seconds: float) -> Observation:
    started = time.thread_time()
    try:
        seen = observe_word(parser.morphology, item) if item.pairing else observe_sentence(parser, item, seconds)
    except (RecursionError, MemoryError):
        seen = cut_short("it needs more memory than there is")
    return replace(seen, seconds=round(time.thread_time() - started, 5))


def collect_garbage_seldom() -> None:
    """For a process that does nothing but run items: the parser's tables only grow, and searching them is a waste."""
    gc.set_threshold(100_000, 20, 50)


def serve() -> None:
    requests, replies = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # foma may print
    # The grammar is sent, not read from its files, which may have been saved again since the run began.
    morphology_folder, model, grammar, folder, seconds = pickle.load(requests)
    parser = Parser(Morphology(morphology_folder, model, Cache()), grammar, folder)
    collect_garbage_seldom()
    pickle.dump(None, replies)
    replies.flush()
    with suppress(EOFError):
        while True:
            for item in pickle.load(requests):
                pickle.dump(observe(parser, item, seconds), replies)
                replies.flush()
