"""Which results a few new or changed words can touch."""

from collections.abc import Iterable
from typing import Any

from ...core.cache import Cache, digest, digest_files
from ...core.files import source_files
from ...morphology import Morphology
from ...morphology.text.script import Script
from ...morphology.transducers.automaton import Automaton, Network

_MOST_ENTRIES = 300  # In a layer with more, nearly every word would begin like one of them.
_BEGINNING = 5  # How many of a form's first sounds are looked for.
_MOST_BEGINNINGS = 20_000
_ALTERED_ENDING = 2  # How many of a stem's last sounds a suffix is taken to alter.


def description_of(morphology: Morphology) -> dict[str, Any]:
    """What is stored of a morphology, to tell later whether only its lexicon has changed."""
    model, folder = morphology.model, morphology.folder
    lexicon = [layer for layer in model.layers if layer.kind == "lexicon"]
    rest = {name: part for name, part in model.to_json().items() if name not in ("key", "layers", "warnings")}
    tools = digest_files(source_files(folder, "tools/**/*"), folder)
    return {
        "key": model.key,
        "labels": digest(repr(model.labels), repr(model.script)),
        "rules": digest(repr(rest), repr([layer for layer in model.layers if layer not in lexicon]), tools),
        "layers": [[layer.network, layer.entries, layer.weight] for layer in lexicon],
    }


def cues_of_changed_words(old: dict[str, Any], new: dict[str, Any], script: Script) -> set[str] | None:
    """Strings of sounds, one of which is in any word that the change can touch; None if it may touch any word.

    They are the middle of each stem and lemma, and the beginning of each form that a changed layer accepts. The first
    sound is left off, since it may be altered where the word is the later part of a compound.
    """
    lightest = [min((weight for *_, weight in side["layers"]), default=0) for side in (old, new)]
    if old["rules"] != new["rules"] or lightest[0] != lightest[1]:
        return None
    store, cues = Cache(), set[str]()
    for network, entries, _ in {*map(tuple, old["layers"])} ^ {*map(tuple, new["layers"])}:
        packed = store.read(entries)
        if packed is None or packed.count(b"\n") > _MOST_ENTRIES or (compiled := store.read(network)) is None:
            return None
        for stem, lemma, *_ in (row.removeprefix("#").split("\t") for row in packed.decode().split("\n")):
            cues |= {script.to_sounds(text)[1:-_ALTERED_ENDING] for text in (stem, lemma) if text}
        if (beginnings := _beginnings(Automaton(Network(compiled, ()), script))) is None:
            return None
        cues |= {beginning[1:] for beginning in beginnings}
    return cues


def _beginnings(automaton: Automaton) -> Iterable[str] | None:
    whole, growing = [], [("", automaton.start)]
    for _ in range(_BEGINNING):
        whole += [sounds for sounds, prefix in growing if prefix.is_word]
        growing = [(sounds + sound, end) for sounds, prefix in growing for sound, end in automaton.steps(prefix)]
        if len(growing) > _MOST_BEGINNINGS:
            return None
    return [*whole, *(sounds for sounds, _ in growing)]
