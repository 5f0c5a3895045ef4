"""Text into tokens, and tokens into sentences."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from .script import INVISIBLE, Script

_PLAIN_QUOTES = str.maketrans(dict.fromkeys("“”„‟", '"') | dict.fromkeys("‘’‚‛", "'"))
_SENTENCE_ENDS = frozenset(".?!…।")
_LONGEST_PENDING = 20_000  # characters: lines with no full stops, such as a word list, must not gather in memory
_OPENERS = "\"'([{“‘«"
# Python's \w leaves out combining marks, so a vowel sign or a virama would end the word.
_MARKS = "".join(mark for mark in map(chr, range(0x300, 0x1100)) if unicodedata.category(mark).startswith("M"))
_LETTER = rf"(?:[^\W_]|[{_MARKS}])"
_RUN = rf"{_LETTER}(?:\u200d*{_LETTER})*\u200d?"  # a final joiner can be part of the last letter
_PICTURE = (
    r"(?:[\u2600-\u27bf\U0001f000-\U0001faff]|\S(?=\ufe0f))[\ufe0f\u20e3\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]*"
)
_UNSEEN = re.compile("[" + INVISIBLE.replace("\u200d", "") + "]")  # the joiner is part of some letters and emoji
_FLAG = r"[\U0001f1e6-\U0001f1ff]{2}"
_MORE = re.compile(r"[^\s\"')“”‘’]")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
_TOKEN = re.compile(
    rf"""(?P<address>(?:https?://|www\.)[^\s<>"]*[^\s<>".,;:!?)\]'”’]|[A-Za-z0-9][\w.+-]{{0,63}}@[\w-]+(?:\.[\w-]+)+
          | @[A-Za-z_][A-Za-z0-9_]*)
      | (?P<emoji>{_FLAG}|{_PICTURE}(?:\u200d{_PICTURE})*)
      | (?P<word>{_RUN}(?:(?:[-.]|(?<=\d)[,:/](?=\d)|(?<=[A-Za-z])['’](?=[a-z])){_RUN})*)
      | (?P<other>\.{{2,}}|-{{2,}}|[^\s\u200d])""",
    re.VERBOSE,
)


class Token(NamedTuple):
    """`form` is normalised; `start` and `end` are offsets into the text as it was given."""

    form: str
    start: int
    end: int


class Sentence(NamedTuple):
    """A sentence as it was written, and its tokens with offsets into that text.

    One that was read from a file may have `file_offsets` too: where each token starts and ends in all of the file.
    """

    text: str
    tokens: list[Token]
    file_offsets: tuple[tuple[int, int], ...] = ()


class Tokeniser:
    def __init__(self, script: Script) -> None:
        self._script = script
        self._abbreviations = frozenset(script.abbreviations)

    def tokens(self, text: str) -> list[Token]:
        # For each unseen character, how many seen ones come before it.
        gaps = [match.start() - number for number, match in enumerate(_UNSEEN.finditer(text))]
        if not gaps:
            return self._seen_tokens(text)
        return [
            Token(form, start + bisect_right(gaps, start), end + bisect_left(gaps, end))
            for form, start, end in self._seen_tokens(_UNSEEN.sub("", text))
        ]

    def _seen_tokens(self, text: str) -> list[Token]:
        tokens: list[Token] = []
        position = 0
        while match := _TOKEN.search(text, position):
            start, position = match.span()
            if match.lastgroup == "word" and ("." in match[0] or text.startswith(".", position)):
                position = self._end_of_dotted(text, start, position)
            written = text[start:position]
            # The joiners inside an emoji are part of it.
            form = written if match.lastgroup == "emoji" else self._script.normalise(written).translate(_PLAIN_QUOTES)
            tokens.append(Token(form, start, position))
        return tokens

    def _end_of_dotted(self, text: str, start: int, end: int) -> int:
        """A dot stays in a word after an initial or abbreviation, or between digits."""
        pieces = text[start:end].split(".")
        if (number := _NUMBER.match(text, start, end)) and self._is_unit(text[number.end() : end]):
            return number.end()
        position = start
        for piece, following in pairwise(pieces):
            position += len(piece) + 1
            if piece[-1].isdigit() and following[0].isdigit():
                continue
            if not (self._is_abbreviation(piece) or (piece.isascii() and following[0].islower())):
                return position - 1
            if following[0].isdigit():
                return position
        takes_dot = text.startswith(".", end) and not text.startswith("..", end)
        if not (takes_dot and self._is_abbreviation(pieces[-1])):
            return end
        # A lone initial needs a name after it; at the very end it is a short word and a full stop.
        return end + 1 if len(pieces) > 1 or _MORE.search(text, end + 1) else end

    def _is_unit(self, letters: str) -> bool:
        """Whether letters that are written onto a number are a dotted abbreviation, and not an ending."""
        first, dot, _ = letters.partition(".")
        return bool(dot) and self._is_abbreviation(first)

    def _is_abbreviation(self, piece: str) -> bool:
        piece = self._script.normalise(piece)
        return piece in self._abbreviations or (len(piece) == 1 and piece.isascii() and piece.isalpha())

    def sentence(self, text: str) -> Sentence:
        """All of the text as one sentence."""
        text = text.strip()
        return Sentence(text, self.tokens(text))

    def sentences(self, lines: Iterable[str]) -> Iterator[Sentence]:
        """Running text. A sentence ends at its final punctuation or a blank line, and may span lines."""
        pending = ""
        for line in lines:
            start = 0
            for end in self._sentence_ends(line):
                yield self.sentence(f"{pending} {line[start:end]}")
                pending, start = "", end
            if self.tokens(line[start:]):
                pending = f"{pending} {line[start:].strip()}"
                if len(pending) > _LONGEST_PENDING:
                    yield self.sentence(pending)
                    pending = ""
            elif pending:
                yield self.sentence(pending)
                pending = ""
        if pending:
            yield self.sentence(pending)

    def _sentence_ends(self, line: str) -> Iterator[int]:
        tokens = self.tokens(line + " _")  # the text may go on, so an initial at the line's end keeps its dot
        last_quote = next((token for token in reversed(tokens) if token.form == '"'), None)
        quoted = ended = False
        for token, following in pairwise(tokens):
            at_line_end = following is tokens[-1]
            joined = following.start == token.end
            if token.form == '"':  # one that is never closed, like the sign for inches, opens nothing
                quoted = not quoted and token is not last_quote
            numbers_item = token is tokens[1] and tokens[0].form.isdecimal() and not at_line_end
            ended = ended or (token.form in _SENTENCE_ENDS and not numbers_item)
            closes = joined and not following.form[0].isalnum()
            if ended and not closes:
                # Quoted speech goes on into the clause that reports it: "Come!" he said.
                reported = token.form in "\"'" and following.form[0] not in _OPENERS and self._is_cry(line, token)
                if at_line_end or not (quoted or reported):
                    yield token.end
                ended = False

    @staticmethod
    def _is_cry(line: str, closing_quote: Token) -> bool:
        return line[closing_quote.start - 1] in "?!"
