"""The notation of a sentence's expectations. Each reader raises `ValueError` with what is wrong."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ...morphology.text.script import INVISIBLE
from .annotations import TREEBANK_FIELDS
from .constituents import Node, read_brackets, read_word
from .items import NOTHING, Expectation

_RANGE = ".."
_OCCURRENCE = re.compile(r"(.+)#([1-9][0-9]{0,3})")
_BOUND = re.compile(r"(<=|>=|<|>|=|at most|at least|)\s*([0-9]{1,40})(?:\s*(?:-|–|\.\.)\s*([0-9]{1,40}))?")
_LABEL = re.compile(r"(?=.)[A-Za-z0-9_'-]*(:[\w-]+)?")
_LOOKALIKES = str.maketrans(dict.fromkeys(INVISIBLE) | dict.fromkeys("“”„‟", '"') | dict.fromkeys("‘’‚‛", "'"))
MOST_PARSES_SEARCHED = 1000


class Tokens:
    """Finds the words that expectations name: `WORD`, `WORD#2` for its second time, or `3=WORD` by position."""

    def __init__(self, forms: Sequence[str], normalise: Callable[[str], str] = str) -> None:
        self.forms, self._normalise = forms, normalise

    def word(self, written: Node, taken: set[int] | None = None) -> Node:
        """With `taken`, a repeated word is the first that is not yet taken."""
        match = _OCCURRENCE.fullmatch(written.form)
        form = self._normalise(match[1] if match else written.form).translate(_LOOKALIKES)
        found = [position for position, token in enumerate(self.forms, 1) if token == form]
        if match:
            found = found[int(match[2]) - 1 :][:1]
        elif written.position:
            found = [position for position in found if position == written.position]
        elif taken is not None:
            found = [position for position in found if position not in taken][:1]
        if not found:
            raise ValueError(f"the sentence has no word {written.brackets()}; its words are {' '.join(self.forms)}")
        if len(found) > 1:
            raise ValueError(f"{form} occurs {len(found)} times; write {form}#1 or {form}#2")
        return written._replace(position=found[0], form=form)

    def position(self, written: str) -> int:
        return self.word(read_word(written)).position

    def words(self, written: Sequence[str]) -> tuple[Node, ...]:
        positions: list[int] = []
        for before, piece in zip(["", *written], written, strict=False):
            if piece != _RANGE:
                last = self.position(piece)
                if before == _RANGE and last <= positions[-1]:
                    raise ValueError(f"{piece} must come after the word before '{_RANGE}'")
                positions += range(positions[-1] + 1, last + 1) if before == _RANGE else [last]
        return tuple(Node("", position=position, form=self.forms[position - 1]) for position in sorted(set(positions)))

    def constituent(self, value: str) -> Node:
        name, written = read_constituent(value)
        label, _, role = name.partition(":")
        return Node(label, role, self.words(written))

    def tree(self, value: str) -> Node:
        taken: set[int] = set()

        def placed(node: Node) -> Node:
            if not node.form:
                return node._replace(children=tuple(map(placed, node.children)))
            word = self.word(node, taken)
            taken.add(word.position)
            return word

        return placed(read_brackets(value))


class Bound(NamedTuple):
    least: int
    most: int | None


def read_constituent(value: str) -> tuple[str, list[str]]:
    name, *words = value.split()
    if not words or not _LABEL.fullmatch(name) or _RANGE in (words[0], words[-1]):
        raise ValueError("write a label and then its words: NC:object WORD WORD, or NC FIRST .. LAST")
    return name, words


def read_subject(value: str) -> tuple[str | None, str | None]:
    """The subject's head word, if there is to be one, and the predicate, if it is not the main one."""
    match value.split():
        case [subject]:
            return None if subject == NOTHING else subject, None
        case [subject, "of", predicate]:
            return None if subject == NOTHING else subject, predicate
    raise ValueError("write the subject's head word alone, or WORD of PREDICATE; 'none' is no subject")


def read_argument(value: str) -> tuple[str, str | None, str | None]:
    """The role, its head word if it is to be filled, and the predicate if that is not the main one."""
    match value.split():
        case [role, word]:
            return role, None if word == NOTHING else word, None
        case [role, word, "of", predicate]:
            return role, None if word == NOTHING else word, predicate
    raise ValueError("write ROLE WORD, or ROLE WORD of PREDICATE; 'none' as the word says that nothing has the role")


def read_reading(value: str) -> tuple[str, str]:
    match value.split():
        case [word, "=", analysis]:
            return word, analysis
    raise ValueError("write WORD = LEMMA+label+label")


def read_realisation(value: str) -> tuple[list[str], str]:
    """The changes, if there are any, and the sentence that is or is not to come of them."""
    changes, arrow, sentence = value.partition("=>") if "=>" in value else ("", "", value)
    if not sentence.strip() or (arrow and not re.fullmatch(r"(\s*[0-9]+[=+-]\S+(?!\S))+\s*", changes)):
        raise ValueError("write a sentence, or changes and then a sentence: 1=LEMMA 3+fut => SENTENCE")
    return changes.split(), sentence.strip()


def read_bound(value: str) -> Bound:
    match = _BOUND.fullmatch(value)
    if not match or (match[3] and (match[1] or int(match[3]) < int(match[2]))):
        raise ValueError("write a number of parses: 1, 2-4, <= 4 or >= 2")
    number = int(match[2])
    if match[1] in ("", "="):
        return Bound(number, int(match[3] or number))
    if match[1] in ("<", "<=", "at most"):
        return Bound(0, number - (match[1] == "<"))
    return Bound(number + (match[1] == ">"), None)


def read_rank(value: str) -> int:
    if not (re.fullmatch("[0-9]{1,9}", value) and 1 <= int(value) <= MOST_PARSES_SEARCHED):
        raise ValueError(f"write how many of the best parses to try, from 1 to {MOST_PARSES_SEARCHED}")
    return int(value)


def _tree_words(value: str) -> list[str]:
    return [word._replace(label="", role="").brackets() for word in read_brackets(value).words()]


# For each kind of expectation, what checks its notation and gives the words that it names.
_WORDS_NAMED: dict[str, Callable[[str], Sequence[str | None]]] = {
    "has": lambda value: read_constituent(value)[1],
    "lacks": lambda value: read_constituent(value)[1],
    "tree": _tree_words,
    "subject": read_subject,
    "argument": lambda value: read_argument(value)[1:],
    "reading": lambda value: read_reading(value)[:1],
    "diagnostic": lambda value: value.split()[1:],
    "realised": lambda value: [None for _ in read_realisation(value)],
    "unrealised": lambda value: [None for _ in read_realisation(value)],
    "correction": lambda _: [],
    "parses": lambda value: [None for _ in read_bound(value)],
    "within": lambda value: [None] * bool(read_rank(value)),
    **TREEBANK_FIELDS,
}
SENTENCE_EXPECTATIONS = tuple(_WORDS_NAMED)


def mistakes_in(expectation: Expectation, sentence: str) -> Iterator[str]:
    """What can be seen to be wrong without a tokeniser, so that a slip of the pen is not taken for a failure."""
    try:
        words = _WORDS_NAMED[expectation.name](expectation.value)
    except ValueError as error:
        yield str(error)
        return
    for written in (read_word(word) for word in words if word and word != _RANGE):
        match = _OCCURRENCE.fullmatch(written.form)
        form = match[1] if match else written.form
        times = _occurrences(form.translate(_LOOKALIKES), sentence.translate(_LOOKALIKES))
        if times < (int(match[2]) if match else 1):
            yield f"the sentence has no word {written.form}"
        elif sentence.split().count(form) > 1 and not (match or written.position or expectation.name == "tree"):
            yield f"{form} occurs {times} times; write {form}#1 or {form}#2"


def _occurrences(word: str, sentence: str) -> int:
    def is_letter(character: str) -> bool:
        return bool(character) and unicodedata.category(character)[0] in "LMN"

    return sum(
        not (is_letter(sentence[match.start() - 1 : match.start()]) and is_letter(word[:1]))
        and not (is_letter(sentence[match.end() : match.end() + 1]) and is_letter(word[-1:]))
        for match in re.finditer(re.escape(word), sentence)
    )
