"""Text into tokens, and tokens into sentences."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from ...core.errors import PattaraiError
from .cues import Cues
from .marks import EMOJI, FOOTNOTE, LIST_MARK, SUPERSCRIPTS, is_aside
from .repairs import Repair
from .script import INVISIBLE, Script
from .sentence_ends import sentence_ends

if TYPE_CHECKING:
    from ..morphology import Morphology

WRAPPED = 50  # characters: a shorter line was not broken for width, so it is a heading or an item of a list
_PLAIN_QUOTES = str.maketrans(dict.fromkeys("“”„‟", '"') | dict.fromkeys("‘’‚‛", "'"))
_LONGEST_PENDING = 20_000  # characters: lines with no full stops, such as a word list, must not gather in memory
_LONGEST_PREVIOUS = 60  # characters that are searched for the word before an initial
_REMEMBERED_FORMS = 50_000
# Python's \w leaves out combining marks, so a vowel sign or a virama would end the word.
_MARKS = "".join(mark for mark in map(chr, range(0x300, 0x1100)) if unicodedata.category(mark).startswith("M"))
# A raised digit is a power after a Latin letter or a digit, and elsewhere a footnote mark.
_LETTER = rf"(?:[^\W_{SUPERSCRIPTS}]|[{_MARKS}]|(?<=[A-Za-z0-9])[{SUPERSCRIPTS}])"
_RUN = rf"{_LETTER}(?:\u200d*{_LETTER})*\u200d?"  # a final joiner can be part of the last letter
_UNSEEN = re.compile("[" + INVISIBLE.replace("\u200d", "") + "]")  # the joiner is part of some letters and emoji
_MORE = re.compile(r"[^\s\"')“”‘’]")
_NEXT_WORD = re.compile(r"\s*([^\s.,;:!?\"'“”‘’()]+)(\.?)")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
_OPENER_OF = {"’": "'", "'": "'", "”": '"', '"': '"', ")": "("}
_TOKEN = re.compile(
    rf"""(?P<address>(?:https?://|www\.)[^\s<>"]*[^\s<>".,;:!?)\]'”’]|[A-Za-z0-9][\w.+-]{{0,63}}@[\w-]+(?:\.[\w-]+)+
          | @[A-Za-z_][A-Za-z0-9_]*)
      | (?P<emoji>{EMOJI})
      | (?P<word>{_RUN}(?:(?:[-.]|(?<=\d)[,:/](?=\d)|(?<=[A-Za-z])['’](?=[a-z])){_RUN})*)
      | (?P<other>{FOOTNOTE}|\.{{2,}}|-{{2,}}|[^\s\u200d])""",
    re.VERBOSE,
)


class Token(NamedTuple):
    """`form` is normalised and mended; `start` and `end` are offsets into the text as it was given."""

    form: str
    start: int
    end: int


class Marker(Token):
    """The bullet or label of an item in a list. It is punctuation, whatever its form would be elsewhere."""

    __slots__ = ()


class Sentence(NamedTuple):
    """A sentence as it was written, and its tokens with offsets into that text.

    One that was read from a file may have `file_offsets` too: where each token starts and ends in all of the file.
    """

    text: str
    tokens: list[Token]
    file_offsets: tuple[tuple[int, int], ...] = ()


class Tokeniser:
    """Without a `morphology` it mends no damage, and judges each dot by the script's abbreviations alone."""

    def __init__(self, script: Script, morphology: "Morphology | None" = None) -> None:
        self._script, self._morphology = script, morphology
        self._abbreviations = frozenset(script.abbreviations)
        self._sound_forms: dict[str, str] = {}  # by the token as it is written

    @cached_property
    def _cues(self) -> Cues:
        return self._morphology.sentence_cues if self._morphology else Cues(self._script, lambda _: ())

    @cached_property
    def _plain_word(self) -> re.Pattern[str]:
        """Most tokens are such a word, and this is much quicker to match than `_TOKEN`."""
        script = self._script
        symbols = "".join([script.consonants, *script.vowels, *script.vowels.values(), script.virama])
        return re.compile(rf"\s*+(?P<word>[{''.join(re.findall(_LETTER, symbols))}]++)(?=\.?(?![^\s,;!?\"]))")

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
        position, is_damaged, after_closer = 0, False, -1
        plain_word = self._plain_word.match
        while match := plain_word(text, position) or _TOKEN.search(text, position):
            start, position = match.span(kind := match.lastgroup or 0)
            if kind == "word" and text.find(".", start, position + 1) >= 0:
                position = self._end_of_dotted(text, start, position)
            written = text[start:position]
            if (form := self._sound_forms.get(written)) is None:
                # The joiners inside an emoji are part of it.
                form = written if kind == "emoji" else self._normal(written)
                if self._morphology and self._morphology.repairs.mend(form):
                    is_damaged = True
                else:
                    self._remember(written, form)
            if kind == "other" and written in _OPENER_OF and tokens and tokens[-1].end == start:
                after_closer = position
            if not (start == after_closer and kind == "word" and self._joined_ending(tokens, form, position)):
                tokens.append(Token(form, start, position))
        return self._mended(tokens) if is_damaged else tokens

    def _normal(self, written: str) -> str:
        return self._script.normalise(written).translate(_PLAIN_QUOTES)

    def _remember(self, written: str, form: str) -> None:
        if len(self._sound_forms) > _REMEMBERED_FORMS:
            self._sound_forms.clear()
        self._sound_forms[written] = form

    def _mended(self, tokens: list[Token]) -> list[Token]:
        repairs = self._morphology.repairs.mend_together([token.form for token in tokens]) if self._morphology else {}
        return [token._replace(form=repairs[n].mended) if n in repairs else token for n, token in enumerate(tokens)]

    def damage(self, sentence: Sentence) -> dict[int, Repair]:
        """The repairs that the forms of a sentence's tokens have had, by the index of the token."""
        written = [sentence.text[token.start : token.end] for token in sentence.tokens]
        if not self._morphology or all(word in self._sound_forms for word in written):
            return {}
        return self._morphology.repairs.mend_together(list(map(self._normal, written)))

    def _joined_ending(self, tokens: list[Token], ending: str, end: int) -> bool:
        """Makes one token of the last word and an ending that follows its closing quotation mark or bracket."""
        host, closer = tokens[-2:]
        if not (host.form[0].isalpha() and (form := self._cues.with_ending(host.form, ending))):
            return False
        is_enclosed = len(tokens) > 2 and tokens[-3].form == _OPENER_OF[closer.form] and tokens[-3].end == host.start
        first = -3 if is_enclosed else -2
        tokens[first:] = [Token(form, tokens[first].start, end)]
        return True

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
            if not (self._keeps_dot(text, piece, position) or (piece.isascii() and following[0].islower())):
                return position - 1
            if following[0].isdigit():
                return position
        takes_dot = text.startswith(".", end) and not text.startswith("..", end)
        if takes_dot and len(pieces) > 1:
            return end + self._is_abbreviation(pieces[-1])
        # A lone initial needs a name after it; at the very end it is a short word and a full stop.
        return end + bool(takes_dot and self._keeps_dot(text, pieces[0], end + 1) and _MORE.search(text, end + 1))

    def _keeps_dot(self, text: str, piece: str, after: int) -> bool:
        """Whether the dot that ends at `after` belongs to the letters before it."""
        cues, word = self._cues, self._script.normalise(piece)
        if word not in cues.before_names and word not in cues.before_numbers:
            return self._is_abbreviation(word)
        before = after - len(piece) - 1
        if word in self._abbreviations and text[before - 1 : before] == ".":
            return True  # it is in a run of initials
        if not (found := _NEXT_WORD.match(text, after)):
            return False
        following = self._script.normalise(found[1])
        if word in cues.before_numbers or following in ("", "_"):
            return following[:1].isdigit()
        if found[2] and self._is_abbreviation(following):
            return True
        if cues.may_be_name(following):
            previous = text[max(0, before - _LONGEST_PREVIOUS) : before].split()[-1:]
            return not (previous and cues.is_verb_after_object(previous[0], word))
        # Nobody begins a text with a title as a sentence of its own, so there any noun will do as the name.
        return before == 0 and cues.may_be_noun(following)

    def may_keep_dot(self, form: str) -> bool:
        """Whether the words around a token can decide if a dot after it is its own."""
        cues = self._cues
        return (
            "." in form.lstrip(".")
            or form in cues.before_names
            or form in cues.before_numbers
            or self._is_abbreviation(form)
        )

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
        return Sentence(text, self._labelled_tokens(text))

    def given(self, words: Iterable[str]) -> Sentence:
        """A sentence of exactly these tokens, which are normalised and mended but neither split nor joined."""
        tokens, written, start = [], [word.strip() if isinstance(word, str) else word for word in words], 0
        for number, word in enumerate(written, 1):
            if not isinstance(word, str) or not word:
                raise PattaraiError(f"Token {number} is {word!r}, but each token must be some text.")
            tokens.append(Token(word if is_aside(word) else self._normal(word) or word, start, start + len(word)))
            start += len(word) + 1
        text, tokens = " ".join(written), self._mended(tokens)
        if tokens and self._list_mark(text) == (0, tokens[0].end):
            tokens[0] = Marker(*tokens[0])
        return Sentence(text, tokens)

    def _list_mark(self, text: str) -> tuple[int, int] | None:
        """Where the bullet or label stands, if the text begins as an item of a list does."""
        if not (found := LIST_MARK.match(text)):
            return None
        label = found["label"] or found["bracketed"]
        if label and not (label[0].isdecimal() and label.replace(".", "").isdecimal()):
            if label not in self._cues.list_labels:
                return None
            following = self._script.normalise(found["next"]) or "_"
            is_dotted = text.startswith(".", found.end("next")) and self._is_abbreviation(following)
            if found["closer"] == "." and (
                is_dotted or found.end("mark") == found.end() or self._cues.may_be_name(following)
            ):
                return None  # it is an initial
        return found.span("mark")

    def _labelled_tokens(self, text: str) -> list[Token]:
        if not (span := self._list_mark(text)):
            return self.tokens(text)
        start, end = span
        return [Marker(self._normal(text[start:end]), start, end), *self.tokens(" " * end + text[end:])]

    def sentences(self, lines: Iterable[str]) -> Iterator[Sentence]:
        """Running text. A sentence may span lines, and ends at its stop, at a blank line or with its item of a list."""
        pending, in_short_item = "", False
        for line in lines:
            # The text may go on, so an initial at the line's end keeps its dot.
            is_item = self._list_mark(line) is not None
            tokens = self._labelled_tokens(line + " _") if is_item else self.tokens(line + " _")
            if pending and (is_item or (in_short_item and not line[:1].isspace())):
                yield self.sentence(pending)
                pending = ""
            start, in_short_item = 0, is_item and len(line) < WRAPPED
            for end in sentence_ends(line, tokens, self._cues, int(is_item)):
                yield self.sentence(f"{pending} {line[start:end]}")
                pending, start = "", end
            if goes_on := len(tokens) > 1 and tokens[-2].end > start:
                pending = f"{pending} {line[start:].strip()}"
            if pending and (not goes_on or len(pending) > _LONGEST_PENDING):
                yield self.sentence(pending)
                pending = ""
        if pending:
            yield self.sentence(pending)
