"""Where the sentences of a line end."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from .cues import Cues
from .marks import is_aside

if TYPE_CHECKING:
    from .tokens import Token

_STOPS = frozenset([".", "..", "?", "!", "…", "।", "॥"])
_OPENERS = "([{“‘«"
_DOUBLE_QUOTES = '"“”„‟'
_DOUBLE_QUOTE = re.compile(f"[{_DOUBLE_QUOTES}]")
_LONGEST_LABEL = 3  # digits in the number of a list's item


def sentence_ends(line: str, tokens: Sequence["Token"], cues: Cues, first: int = 0) -> Iterator[int]:
    """The offsets at which sentences end, from the token `first` on. The last token stands for the line's end."""
    last_quote = max(map(line.rfind, _DOUBLE_QUOTES))
    quoted = ended = False
    bracket = 0  # where a bracket that was opened inside the sentence closes
    begin = first
    for index in range(first, len(tokens) - 1):
        token, following = tokens[index], tokens[index + 1]
        form, at_line_end = token.form, index == len(tokens) - 2
        # A quotation mark may be inside a word, before its ending. One that is never closed, like the sign for
        # inches, opens nothing.
        if last_quote >= token.start:
            for mark in _DOUBLE_QUOTE.finditer(line, token.start, token.end):
                quoted = not quoted and mark.start() != last_quote
        if form == "(" and index > begin and not ended:
            bracket = line.find(")", token.end)
        # Three dots are as often a pause, so they end only a clause that is whole.
        is_cut_off = form.startswith("...") and index > begin and cues.is_finite(tokens[index - 1].form)
        if (form in _STOPS or (is_cut_off and not cues.is_quotative(following.form))) and token.start > bracket:
            label = tokens[begin].form
            numbers_item = index == begin + 1 and label.isdecimal() and len(label) <= _LONGEST_LABEL and form == "."
            ended = ended or at_line_end or not numbers_item
        if ended and (at_line_end or not _trails(line, token, following, quoted)):
            if at_line_end or not (quoted or _is_reported(line, token, following, cues)):
                yield token.end
                begin = index + 1
            ended = False


def _trails(line: str, token: "Token", following: "Token", quoted: bool) -> bool:
    """Whether the following token still belongs to the sentence whose stop has been passed."""
    if is_aside(following.form):
        return True
    if following.start > token.end or following.form[0].isalnum() or line[following.start] in _OPENERS:
        return False
    opens_quote = line[following.start] == '"' and not quoted and line[following.end : following.end + 1].isalpha()
    return not opens_quote


def _is_reported(line: str, token: "Token", following: "Token", cues: Cues) -> bool:
    """Quoted speech goes on into the clause that reports it: "Come!" he said."""
    if token.form not in ('"', "'") or following.form[0] in f"\"'{_OPENERS}":
        return False
    return line[token.start - 1] in "?!" or cues.is_quotative(following.form)
