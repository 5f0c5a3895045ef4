"""Spelling, sandhi and grammar in running text."""

import time
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from ..core.errors import PattaraiError
from ..morphology import Morphology, Sentence
from ..morphology.text.passages import Passage, passages
from ..morphology.tools.spelling.sandhi import Link, Sandhi
from ..morphology.tools.spelling.speller import Speller
from .parser import SECONDS_PER_SENTENCE, Parser
from .result import Result

CHECKS = ("spelling", "sandhi", "grammar")
_Fault = tuple[int, str, list[str], str]  # a token's index, the kind, suggestions and a message


class Finding(NamedTuple):
    """`kind` is "spelling", "sandhi", or the code of one of the grammar's error rules, such as "agreement".

    Each suggestion takes the place of `word`, which stands from `start` to `end` in the text.
    """

    word: str
    kind: str
    suggestions: list[str]
    message: str
    line: int
    column: int
    start: int
    end: int

    def to_json(self) -> dict[str, Any]:
        return self._asdict()


class Proofreader:
    """Given a `Morphology` and not a `Parser`, it cannot check grammar.

    Words and lemmas in `accepted` are spelt right. `strict` adds the sandhi rules that are not firm.
    """

    def __init__(
        self,
        language: Parser | Morphology,
        checks: Collection[str] = CHECKS,
        *,
        strict: bool = False,
        accepted: Iterable[str] = (),
    ) -> None:
        if unknown := sorted(set(checks) - set(CHECKS)):
            raise PattaraiError(f"There is no check called '{unknown[0]}'. There are: {', '.join(CHECKS)}.")
        self._morphology = morphology = language.morphology if isinstance(language, Parser) else language
        self._parser = language if isinstance(language, Parser) and set(checks) - {"spelling"} else None
        self._checks_grammar = "grammar" in checks
        self._speller = Speller(morphology) if "spelling" in checks else None
        self._sandhi = Sandhi(morphology, strict) if "sandhi" in checks else None
        self._accepted = frozenset(map(morphology.model.script.normalise, accepted))

    def check(
        self,
        text: str | Iterable[str],
        *,
        by_line: bool = False,
        seconds: float | None = None,
        skipped: Callable[[int, str], None] | None = None,
    ) -> Iterator[Finding]:
        """Findings in the order of the text, or of its lines, as they are read.

        With `by_line`, no sentence goes on into the next line. Raises `TimeoutError` after `seconds`.
        `skipped` is given the line and the reason when a sentence is too long to have its grammar checked.
        """
        deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
        for passage in passages(self._morphology.tokeniser, text, by_line):
            words = [token.form for token in passage.sentence.tokens]
            readable = self._without_stray_letters(words)
            faults = list(self._spelling_faults(readable, deadline))
            misspelt = {index: suggestions for index, _, suggestions, _ in faults}
            corrected = [(misspelt.get(index) or [word])[0] for index, word in enumerate(readable)]
            result = self._parse(passage, corrected, deadline, skipped)
            faults += self._sandhi_faults(words, misspelt, result)
            faults += self._grammar_faults(result, misspelt)
            yield from (_finding(passage, *fault) for fault in sorted(faults))

    def _without_stray_letters(self, words: list[str]) -> list[str]:
        if not self._sandhi:
            return words
        return [*(self._sandhi.without_stray_letter(*pair) for pair in pairwise(words)), words[-1]]

    def _spelling_faults(self, words: list[str], deadline: float) -> Iterator[_Fault]:
        for index, word in enumerate(words):
            _time_left(deadline)
            if self._speller and not (self._speller.is_right(word) or self._is_accepted(word)):
                is_known = self._morphology.analyse(word, guess=False)
                yield index, "spelling", self._speller.suggest(word), "unlikely word" if is_known else "unknown word"

    def _sandhi_faults(self, words: list[str], misspelt: Collection[int], result: Result | None) -> Iterator[_Fault]:
        for index, word in enumerate(words):
            if self._sandhi and index not in misspelt:
                is_last = index + 1 == len(words)
                error = None if is_last else self._sandhi.check(word, words[index + 1], _link(result, index))
                if error := error or self._sandhi.check_inside(word):
                    yield index, "sandhi", [error.corrected], error.message

    def _is_accepted(self, word: str) -> bool:
        if not self._accepted or word in self._accepted:
            return bool(self._accepted)
        guesses = self._morphology.analyser.guesses(word, self._morphology.model.ranking.ceiling)
        return any(reading.lemma in self._accepted for reading in guesses)

    def _parse(
        self, passage: Passage, words: list[str], deadline: float, skipped: Callable[[int, str], None] | None
    ) -> Result | None:
        """The parse of the sentence with these words in place of those written."""
        sentence = passage.sentence
        if not self._parser or len(words) < 2:
            return None
        tokens = [token._replace(form=word) for token, word in zip(sentence.tokens, words, strict=True)]
        seconds = min(_time_left(deadline), SECONDS_PER_SENTENCE)
        result = self._parser.parse(sentence._replace(tokens=tokens), seconds=seconds)
        _time_left(deadline)
        if result.limit and skipped and self._checks_grammar:
            skipped(passage.spans[0].line, result.limit)
        return result

    def _grammar_faults(self, result: Result | None, misspelt: Collection[int]) -> Iterator[_Fault]:
        """An error in a word that was corrected for the parse is too unsure to report."""
        for error in result.diagnostics if result and result.complete and self._checks_grammar else ():
            if not any(position - 1 in misspelt for position in error.positions):
                yield (error.replace or error.positions[-1]) - 1, error.code, error.suggestions, error.message


def _link(result: Result | None, index: int) -> Link | None:
    if not (result and result.complete):
        return None
    word, following = result.best.leaves[index : index + 2]
    return Link(word.reading, following.reading, word.relation, word.head == following.position)


def _time_left(deadline: float) -> float:
    if (left := deadline - time.monotonic()) <= 0:
        raise TimeoutError
    return left


def _finding(passage: Passage, index: int, kind: str, suggestions: list[str], message: str) -> Finding:
    return Finding(passage.written(index, index), kind, suggestions, message, *passage.spans[index])
