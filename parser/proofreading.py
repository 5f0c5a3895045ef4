"""Spelling, sandhi and grammar in running text."""

import time
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import Any, NamedTuple

from ..core.errors import PattaraiError
from ..morphology import Morphology
from ..morphology.text.passages import Passage, passages
from ..morphology.tools.names.entities import EntityFinder
from ..morphology.tools.spelling.name_evidence import NameEvidence
from ..morphology.tools.spelling.repetition import is_repeated
from ..morphology.tools.spelling.sandhi import Link, Sandhi
from ..morphology.tools.spelling.speller import Speller, Verdict
from .parser import SECONDS_PER_SENTENCE, Parser
from .result import Result

CHECKS = ("spelling", "sandhi", "grammar")
LOOK_AHEAD = 2000  # The number of sentences that are read before any is judged, where the whole text is at hand.
# Several errors in a sentence of more tokens than this mostly mean that the parser has misread it.
LONG_SENTENCE = 12
_Skipped = Callable[[int, str], None] | None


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


class RatedFinding(NamedTuple):
    """A `Finding` with its `certainty`, which is "sure" if the first suggestion can be taken unseen.

    It is "likely" for other errors, "unknown" for a word that the lexicon lacks and that is near no other,
    and "name" for a likely name or loan.
    """

    word: str
    kind: str
    suggestions: list[str]
    message: str
    line: int
    column: int
    start: int
    end: int
    certainty: str

    def to_json(self) -> dict[str, Any]:
        return self._asdict()


class _Fault(NamedTuple):
    token: int  # The index of the token in its sentence.
    kind: str
    verdict: Verdict


class Proofreader:
    """Given a `Morphology` and not a `Parser`, it checks no grammar, and only the sandhi that needs no parse.

    Words and lemmas in `accepted` are spelt right. `strict` adds the sandhi rules that are not firm and the
    grammar findings of long sentences that have several. `names` adds unknown words that are likely names or loans.
    """

    def __init__(
        self,
        language: Parser | Morphology,
        checks: Collection[str] = CHECKS,
        *,
        strict: bool = False,
        accepted: Iterable[str] = (),
        names: bool = False,
    ) -> None:
        if unknown := sorted(set(checks) - set(CHECKS)):
            raise PattaraiError(f"There is no check called '{unknown[0]}'. There are: {', '.join(CHECKS)}.")
        self._morphology = morphology = language.morphology if isinstance(language, Parser) else language
        self._parser = language if isinstance(language, Parser) and set(checks) - {"spelling"} else None
        self._speller = Speller(morphology) if "spelling" in checks else None
        self._sandhi = Sandhi(morphology, strict) if "sandhi" in checks else None
        has_cues = self._speller and (morphology.folder / "tools" / "entities.toml").is_file()
        self._finder = EntityFinder(morphology) if has_cues else None
        self._accepted = frozenset(map(morphology.model.script.normalise, accepted))
        self._checks_grammar, self._lists_names, self._is_strict = "grammar" in checks, names, strict

    def check(
        self,
        text: str | Iterable[str],
        *,
        by_line: bool = False,
        seconds: float | None = None,
        skipped: _Skipped = None,
    ) -> Iterator[Finding]:
        """Findings in the order of the text, or of its lines, as they are read.

        With `by_line`, no sentence goes on into the next line. Raises `TimeoutError` after `seconds`.
        `skipped` is given the line and the reason when a sentence is too long to have its grammar checked.
        """
        return (Finding(*rated[:-1]) for rated in self.rate(text, by_line=by_line, seconds=seconds, skipped=skipped))

    def rate(
        self,
        text: str | Iterable[str],
        *,
        by_line: bool = False,
        seconds: float | None = None,
        skipped: _Skipped = None,
        look_ahead: bool = False,
    ) -> Iterator[RatedFinding]:
        """The findings of `check`, each with its certainty.

        A name is also known by its other endings in the text. Those that come later count in a string or a list,
        and in a stream of lines only with `look_ahead`, because a stream is otherwise answered line by line.
        """
        deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
        evidence = NameEvidence(self._morphology, self._speller, self._finder) if self._speller else None
        waiting = passages(self._morphology.tokeniser, text, by_line)
        while block := list(islice(waiting, LOOK_AHEAD if look_ahead or isinstance(text, Sequence) else 1)):
            for passage in block:
                _time_left(deadline)
                if evidence:
                    evidence.note(_words(passage))
            for passage in block:
                for index, kind, verdict in sorted(self._faults(passage, evidence, deadline, skipped)):
                    written, span = passage.written(index, index), passage.spans[index]
                    place = span.line, span.column, span.start, span.end
                    if self._lists_names or verdict.certainty != "name":
                        yield RatedFinding(
                            written, kind, verdict.suggestions, verdict.reason, *place, verdict.certainty
                        )

    def _faults(
        self, passage: Passage, evidence: NameEvidence | None, deadline: float, skipped: _Skipped
    ) -> Iterator[_Fault]:
        words = _words(passage)
        readable = words
        if self._sandhi:
            readable = [*(self._sandhi.without_stray_letter(*pair) for pair in pairwise(words)), words[-1]]
        verdicts = dict(self._verdicts(passage, readable, evidence, deadline)) if evidence else {}
        yield from (_Fault(index, "spelling", verdict) for index, verdict in verdicts.items())
        corrections = {index: verdict.suggestions[0] for index, verdict in verdicts.items() if verdict.suggestions}
        result = self._parse(passage, [corrections.get(*word) for word in enumerate(readable)], deadline, skipped)
        yield from self._sandhi_faults(passage, corrections, result)
        # A heading or an item of a list has no full stop, and need not be a whole sentence.
        if result and self._checks_grammar and (result.complete or not words[-1][0].isalnum()):
            yield from _grammar_faults(result, verdicts, self._is_strict)

    def _verdicts(
        self, passage: Passage, words: list[str], evidence: NameEvidence, deadline: float
    ) -> Iterator[tuple[int, Verdict]]:
        assert self._speller
        damage = self._morphology.tokeniser.damage(passage.sentence)
        yield from ((index, Verdict("sure", [repair.mended], repair.cause)) for index, repair in damage.items())
        for index, weight in evidence.weigh(words).items():
            _time_left(deadline)
            word = words[index]
            if index in damage or self._is_accepted(word) or self._is_right_but_for_sandhi(*words[index : index + 2]):
                continue
            if any(is_repeated(*pair) for pair in pairwise(words[max(index - 1, 0) : index + 2])):
                yield index, Verdict("name", [], "likely a word that imitates a sound")
            elif verdict := self._speller.judge(word, weight):
                # A suggestion lacks any quotation marks or brackets that were written inside the token.
                is_lossy = any(unicodedata.category(sign)[0] == "P" for sign in passage.written(index, index))
                yield (
                    index,
                    verdict._replace(certainty="likely") if is_lossy and verdict.certainty == "sure" else verdict,
                )

    def _is_right_but_for_sandhi(self, word: str, following: str = "") -> bool:
        """A right word is not made unlikely by the next word's consonant, which the sandhi rules judge."""
        if not (self._speller and self._sandhi and following and self._morphology.analyse(word, guess=False)):
            return False
        bare = self._sandhi.without_letter(word, following)
        return bare not in ("", word) and self._speller.is_right(bare)

    def _is_accepted(self, word: str) -> bool:
        if not self._accepted or word in self._accepted:
            return bool(self._accepted)
        guesses = self._morphology.analyser.guesses(word, self._morphology.model.ranking.ceiling)
        return any(reading.lemma in self._accepted for reading in guesses)

    def _parse(self, passage: Passage, words: list[str], deadline: float, skipped: _Skipped) -> Result | None:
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

    def _sandhi_faults(self, passage: Passage, corrected: Collection[int], result: Result | None) -> Iterator[_Fault]:
        words = _words(passage)
        for index, word in enumerate(words):
            if self._sandhi and index not in corrected:
                is_last = index + 1 == len(words)
                error = None if is_last else self._sandhi.check(word, words[index + 1], _link(result, index))
                if error := error or self._sandhi.check_inside(word):
                    suggestion = _with_new_end(passage.written(index, index), word, error.corrected)
                    yield _Fault(
                        index, "sandhi", Verdict("sure" if error.firm else "likely", [suggestion], error.message)
                    )


def _words(passage: Passage) -> list[str]:
    return [token.form for token in passage.sentence.tokens]


def _with_new_end(written: str, form: str, corrected: str) -> str:
    """The correction of a token's form, keeping the quotation marks and the like that were written inside the token."""
    shared = next(size for size in range(len(form), -1, -1) if corrected.startswith(form[:size]))
    old, new = form[shared:], corrected[shared:]
    return written.removesuffix(old) + new if written.endswith(old) else corrected


def _grammar_faults(result: Result, doubtful: Collection[int], strict: bool) -> Iterator[_Fault]:
    """An error that involves a word which was corrected or guessed for the parse is too unsure to report."""
    if not strict and len(result.diagnostics) > 1 and len(result.best.leaves) > LONG_SENTENCE:
        return
    for error in result.diagnostics:
        if not any(position - 1 in doubtful for position in error.positions):
            index = (error.replace or error.positions[-1]) - 1
            yield _Fault(index, error.code, Verdict("likely", error.suggestions, error.message))


def _link(result: Result | None, index: int) -> Link | None:
    if not (result and result.complete):
        return None
    word, following = result.best.leaves[index : index + 2]
    return Link(word.reading, following.reading, word.relation, word.head == following.position)


def _time_left(deadline: float) -> float:
    if (left := deadline - time.monotonic()) <= 0:
        raise TimeoutError
    return left
