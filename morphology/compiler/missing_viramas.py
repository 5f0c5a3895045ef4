"""Markers that are written without their virama, as the meta-morph paper prints them."""

from ...core.errors import Problems
from ..model import END, SUFFIX_BOUNDARY, Model
from .notation.inventory import TRIGGER


def check_viramas(model: Model, problems: Problems) -> None:
    """A marker of bare consonant letters that must be followed by a vowel was meant to have no vowel of its own."""
    script = model.script
    sounds = [TRIGGER.sub("", morph.underlying).removeprefix(SUFFIX_BOUNDARY) for morph in model.morphs]
    for number, morph in enumerate(model.morphs if script.virama else ()):
        written = script.from_sounds(sounds[number])
        if written and set(written) <= set(script.consonants):
            after = [arc.target for arcs in model.arcs for arc in arcs if arc.morph == number]
            if _only_vowels_follow(model, after, sounds):
                message = f"the marker '{written}' is read with a vowel at its end, though a vowel always follows it"
                meant = "".join(letter + script.virama for letter in written)
                problems.warn(morph.place, message, f"For the consonants alone, write {meant}")


def _only_vowels_follow(model: Model, nodes: list[int], sounds: list[str]) -> bool:
    initials: set[str] = set()
    for node in nodes:
        for arc in model.arcs[node]:
            if arc.morph >= 0 and sounds[arc.morph]:
                initials.add(sounds[arc.morph][0])
            elif arc.target not in nodes:
                nodes.append(arc.target)
    return END not in nodes and bool(initials) and initials <= set(model.script.vowels)
