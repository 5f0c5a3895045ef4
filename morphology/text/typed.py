"""A line that was typed in Latin letters, with the words of the language that it may stand for."""

from typing import NamedTuple


class Spelling(NamedTuple):
    """A word in the script. Its weight is that of its best reading and of the way it was typed; lower is likelier."""

    text: str
    weight: float


class TypedWord(NamedTuple):
    """`spellings` come best first, and a word that stays in Latin letters has just one."""

    start: int
    end: int
    spellings: list[Spelling]


class Typed(NamedTuple):
    """`how` is the title of the romanisation that the line was read in. It is empty if the line stands as typed.

    Only everyday spelling leaves a choice, so only then are there `words`, with their places in `source`.
    """

    text: str
    how: str = ""
    source: str = ""
    words: tuple[TypedWord, ...] = ()

    def with_choices(self, choices: list[int]) -> "Typed":
        """The line with each word in the spelling of this rank, counted from 0."""
        pieces, position = [], 0
        for word, choice in zip(self.words, choices, strict=True):
            pieces += [self.source[position : word.start], word.spellings[choice].text]
            position = word.end
        return self._replace(text="".join([*pieces, self.source[position:]]))
