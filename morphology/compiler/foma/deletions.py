"""Refusing spelling rules that give a word endless possible stems, which a look-up would try to list."""

import gzip
import re
from collections.abc import Collection
from graphlib import CycleError, TopologicalSorter

from ....core.cache import Cache
from ....core.errors import Place, Problem, SourceError
from ...model import Layer
from .jobs import Job

# In foma's file, a state's first arc (state, upper, lower unless it is the same, target, final),
# or a further one with nothing on its lower side (upper, 0, target).
_ARC = re.compile(rb"\n(?:(\d+) (-?\d+) (?:(-?\d+) )?(-?\d+) [01]|(\d+) 0 (\d+))(?=\n)")
_HINT = "Give it a limit: in place of Consonant*, write (Consonant) (Consonant) or Consonant^<3."


def deletes_without_end(network: bytes, letters: Collection[str]) -> bool:
    """Whether the network has a loop in which it reads letters and writes nothing."""
    head, _, states = gzip.decompress(network).partition(b"##states##")
    rows = (row.partition(" ") for row in head.decode().partition("##sigma##")[2].split("\n"))
    numbers = {number.encode() for number, _, symbol in rows if symbol in letters}
    deleting: TopologicalSorter[bytes] = TopologicalSorter()
    state = b""
    for begun, upper, lower, target, further_upper, further_target in _ARC.findall(states):
        state = begun or state
        if further_upper in numbers or (lower == b"0" and upper in numbers):
            deleting.add(state, target or further_target)
    try:
        deleting.prepare()
    except CycleError:
        return True
    return False


def check_deletions(layer: Layer, spelling: Job, letters: Collection[str], store: Cache, folder: Place) -> None:
    """For a layer of shapes. In a lexicon, the stems themselves limit what a rule can delete."""
    memo = f"{layer.network}.bounded"
    if store.read_json(memo):
        return

    def is_endless(name: str) -> bool:
        network = store.read(name)
        return network is not None and deletes_without_end(network, letters)

    if is_endless(layer.network):
        places = {step.name: step.place for step in spelling.steps}
        rules = zip(spelling.results, spelling.file_names, strict=True)
        blamed = [places[rule] or folder for rule, name in rules if is_endless(name)]
        message = f"any number of sounds can be deleted here, so the {layer.name} layer would find endless stems"
        raise SourceError([Problem(place, message, _HINT) for place in blamed or [folder]])
    store.store_json(memo, True)
