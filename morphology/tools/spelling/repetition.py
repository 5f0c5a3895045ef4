"""Words that say one thing twice, as those that imitate a sound do. No lexicon lists them all."""

from ...text.script import Script

_SHORTEST_HALF = 2  # In letters, unless the word is one letter twice.
_SHORTEST_INFLECTED = 3  # In characters. Many words begin with a shorter one by chance.


def repeated_halves(word: str, script: Script) -> tuple[str, str] | None:
    """The word cut where it begins again. A consonant that is doubled at the cut goes with the first half."""
    letters = script.letters(word)
    for size in range(min(_SHORTEST_HALF, max(len(letters) - 1, 1)), len(letters) // 2 + 1):
        half, rest = "".join(letters[:size]), "".join(letters[size:])
        doubled = half[0] + script.virama
        carried = doubled if script.virama and rest.startswith(doubled) else ""
        if letters[size : size * 2 + bool(carried)][bool(carried) :] == letters[:size]:
            return half + carried, rest.removeprefix(carried)
    return None


def is_repeated(word: str, following: str) -> bool:
    """Whether the next word is this one again. If the word is not short, the repeat may have an ending."""
    return word == following or (len(word) >= _SHORTEST_INFLECTED and following.startswith(word))
