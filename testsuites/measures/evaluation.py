"""The parser's accuracy on a treebank, from raw text, with its errors grouped by kind."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from ...core.errors import Place
from ...core.formats.treebank import GoldSentence, GoldToken
from ...parser import Parser, Result, to_conllu
from ...parser.ranking.arcs import with_rare_trees
from ...parser.ranking.gold import aligned, as_tokens, nearest
from .official_score import find_scorer, official_scores

_Span = tuple[int, int]
_ROOT: _Span = (-1, -1)
_SUBJECTS = ("nsubj", "nsubj:pass")


class _Word(NamedTuple):
    """Words are matched by the characters that they cover, so that the two sides may cut tokens differently."""

    span: _Span
    token: GoldToken
    head: _Span | None
    head_form: str

    @property
    def relation(self) -> str:
        return self.token.relation.partition(":")[0]


_MEASURES: dict[str, Callable[[_Word], object]] = {
    "tokens": lambda word: word.span,
    "lemma": lambda word: (word.span, word.token.lemma),
    "upos": lambda word: (word.span, word.token.upos),
    "uas": lambda word: (word.span, word.head),
    "las": lambda word: (word.span, word.head, word.relation),
    "subject": lambda word: (word.span, word.head) if word.token.relation in _SUBJECTS else None,
    "object": lambda word: (word.span, word.head) if word.token.relation == "obj" else None,
}


class Example(NamedTuple):
    place: Place
    sentence: str
    word: str
    gold: str
    found: str


@dataclass
class Evaluation:
    """`errors` is keyed by level (sentence, token, lemma, upos, head, relation) and kind.

    `oracle` has the scores of the tree in each forest that is nearest to the gold one, which no ranking can beat.
    """

    sentences: int = 0
    words: int = 0
    errors: dict[tuple[str, str], list[Example]] = field(default_factory=lambda: defaultdict(list))
    official: dict[str, float] = field(default_factory=dict)
    oracle: "Evaluation | None" = None
    _hits: Counter[str] = field(default_factory=Counter)
    _totals: Counter[str] = field(default_factory=Counter)

    @property
    def scores(self) -> dict[str, float]:
        """Per cent. Most are F1 over words other than punctuation; the last four are shares of the sentences.

        `exact` counts the sentences in which every head is right, and `exact-labelled` every relation as well.
        """
        return {name: round(100 * self._hits[name] / total, 1) for name, total in self._totals.items() if total}

    def largest_errors(self) -> list[tuple[str, str, list[Example]]]:
        return sorted(((*key, found) for key, found in self.errors.items()), key=lambda kind: -len(kind[2]))

    def to_json(self, examples: int = 3) -> dict[str, Any]:
        errors = [
            {
                "level": level,
                "kind": kind,
                "count": len(found),
                "examples": [{**example._asdict(), "place": str(example.place)} for example in found[:examples]],
            }
            for level, kind, found in self.largest_errors()
        ]
        official = {"conll18": self.official} if self.official else {}
        oracle = {"oracle": self.oracle.scores} if self.oracle else {}
        sizes = {"sentences": self.sentences, "words": self.words}
        return {**sizes, "scores": self.scores, **oracle, **official, "errors": errors}

    def add(self, sentence: GoldSentence, result: Result) -> None:
        leaves, tokens = result.best.leaves, as_tokens(result.best, result.morphology)
        normalise = result.morphology.model.script.normalise
        gold, found = _words(sentence.tokens, normalise), _words(tokens, normalise)
        self.sentences += 1
        self.words += len(gold)
        for name, key in _MEASURES.items():
            wanted, got = ({key(word) for word in side} - {None} for side in (gold, found))
            self._count(name, 2 * len(wanted & got), len(wanted) + len(got))
        for name, key in (("exact", _MEASURES["uas"]), ("exact-labelled", _MEASURES["las"])):
            self._count(name, list(map(key, gold)) == list(map(key, found)), 1)
        self._count("complete", result.complete, 1)
        self._count("diagnosed", bool(result.diagnostics), 1)
        guessed = {leaf.form for leaf in leaves if leaf.reading.guessed}
        for level, kind, *details in (*_sentence_errors(result), *_word_errors(gold, found, guessed)):
            self.errors[level, kind].append(Example(sentence.place, sentence.text, *details))

    def _count(self, name: str, hits: int, total: int) -> None:
        self._hits[name] += hits
        self._totals[name] += total


def evaluate(
    parser: Parser, treebank: Iterable[GoldSentence], *, prune: bool = True, official: bool = False
) -> Evaluation:
    """Each sentence is parsed from its text alone. `official` adds the scores of the CoNLL 2018 shared task."""
    scorer = find_scorer() if official else None
    oracle, sentences = Evaluation(), []
    evaluation, unsplit, split = Evaluation(oracle=oracle), [], []
    for sentence in treebank:
        result = parser.parse(sentence.text, prune=prune)
        evaluation.add(sentence, result)
        oracle.add(sentence, nearest(with_rare_trees(result), aligned(sentence.tokens, result)))
        if scorer:
            sentences.append(sentence.source)
            unsplit.append(to_conllu(result, str(evaluation.sentences)))
            split.append(to_conllu(result, str(evaluation.sentences), split=True))
    if scorer and sentences:
        gold = "".join(sentences)
        # The trees that are chosen in the workbench keep each written word whole, and are compared so.
        is_whole = _forms(gold) == _forms("".join(unsplit))
        evaluation.official = official_scores(scorer, gold, "".join(unsplit if is_whole else split))
    return evaluation


def _forms(conllu: str) -> list[str]:
    return re.findall(r"(?m)^[0-9]+\t([^\t]*)", conllu)


def _words(tokens: Sequence[GoldToken], normalise: Callable[[str], str]) -> list[_Word]:
    tokens = [token._replace(form=normalise(token.form), lemma=normalise(token.lemma)) for token in tokens]
    ends = accumulate((len("".join(token.form.split())) for token in tokens), initial=0)
    spans, forms = [_ROOT, *pairwise(ends)], ["root", *(token.form for token in tokens)]
    return [
        _Word(span, token, None if token.head is None else spans[token.head], forms[token.head or 0])
        for span, token in zip(spans[1:], tokens, strict=True)
        if any(character.isalnum() for character in token.form)
    ]


def _sentence_errors(result: Result) -> Iterator[tuple[str, str, str, str, str]]:
    if not result.complete:
        pieces = " ".join(child.label for child in result.best.tree.children if child.positions)
        yield "sentence", "no complete parse", "", "a tree", pieces
    for diagnostic in result.diagnostics:
        yield "sentence", f"{diagnostic.code} diagnostic", "", "no error", diagnostic.message


def _word_errors(gold: list[_Word], found: list[_Word], guessed: set[str]) -> Iterator[tuple[str, str, str, str, str]]:
    by_span = {word.span: word for word in found}
    for wanted in gold:
        form, got = wanted.token.form, by_span.get(wanted.span)
        if got is None:
            overlapping = [word for word in found if word.span[0] < wanted.span[1] and wanted.span[0] < word.span[1]]
            yield "token", "cut differently", form, form, " ".join(word.token.form for word in overlapping)
            continue
        if wanted.token.lemma != got.token.lemma:
            kind = f"{'guessed ' * (got.token.form in guessed)}{wanted.token.upos}"
            yield "lemma", kind, form, wanted.token.lemma, got.token.lemma
        if wanted.token.upos != got.token.upos:
            yield "upos", f"{wanted.token.upos} as {got.token.upos}", form, wanted.token.upos, got.token.upos
        if (wanted.head, wanted.relation) != (got.head, got.relation):
            kind = wanted.relation + f" as {got.relation}" * (wanted.relation != got.relation)
            arcs = [f"{word.token.relation} of {word.head_form}" for word in (wanted, got)]
            yield "relation" if wanted.head == got.head else "head", kind, form, arcs[0], arcs[1]
