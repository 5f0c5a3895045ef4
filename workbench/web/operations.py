"""What each address of the API does. A docstring here is its description in the OpenAPI document."""

import time
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from ...morphology.text.passages import passages
from ...morphology.text.typed import Typed
from ...parser.typed import as_parsed
from ..drawing import Tree, tree_picture
from ..drawing.captions import parse_captions
from . import schemas
from .following import Build

_Item = TypeVar("_Item")
Answer = dict[str, Any]


class Deadline:
    """A thread cannot be stopped from outside, so the work itself must keep asking."""

    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    def left(self) -> float:
        if (seconds := self._end - time.monotonic()) <= 0:
            raise TimeoutError
        return seconds

    def over(self, items: Iterable[_Item]) -> Iterator[_Item]:
        for item in items:
            self.left()
            yield item


def analyse(build: Build, request: schemas.AnalyseRequest, deadline: Deadline) -> Answer:
    """Every reading of each token, best first."""
    morphology = build.morphology
    words = []
    for sentence, spans in passages(morphology.tokeniser, request.text, by_line=True):
        for token, span in deadline.over(zip(sentence.tokens, spans, strict=True)):
            readings = morphology.analyse(token.form, guess=request.guess)
            words.append(
                {"word": token.form, "analyses": list(map(morphology.reading_json, readings))} | span._asdict()
            )
    return {"words": words}


def generate(build: Build, request: schemas.GenerateRequest, _: Deadline) -> Answer:
    """The written forms of an analysis, or of a lemma and some labels."""
    forms = build.morphology.generate(request.analysis, guess=request.guess)
    return {
        "analysis": request.analysis,
        "forms": [form.text for form in forms],
        "analyses": [form.analysis for form in forms],
        "guessed": any(form.guessed for form in forms),
    }


def parse(build: Build, request: schemas.ParseRequest, deadline: Deadline) -> Answer:
    """The best trees of each sentence, with its subjects and any grammatical errors."""
    tokeniser, lines = build.morphology.tokeniser, request.text.split("\n")
    records = []
    for sentence in map(tokeniser.sentence, lines) if request.lines else tokeniser.sentences(lines):
        if sentence.tokens:
            result = build.parser.parse(sentence, seconds=deadline.left())
            deadline.left()
            records.append(result.to_json(request.n))
            for rank, tree in enumerate(deadline.over(islice(result.parses(), request.n * request.pictures))):
                captions = parse_captions(result, tree)
                picture = tree_picture(Tree.from_parse(tree, build.morphology), captions=captions)
                records[-1]["parses"][rank]["svg"] = picture.svg()
    return {"sentences": records}


def spell(build: Build, request: schemas.SentencesRequest, deadline: Deadline) -> Answer:
    """Misspelt words, missing or wrong sandhi, and grammatical errors, with suggestions."""
    findings = build.proofreader.check(request.text, by_line=request.lines, seconds=deadline.left())
    return {"findings": [finding.to_json() for finding in findings]}


def entities(build: Build, request: schemas.SentencesRequest, deadline: Deadline) -> Answer:
    """The names of people, places and organisations."""
    found = build.entity_finder.find(deadline.over(request.text.split("\n")), by_line=request.lines)
    return {"entities": [entity.to_json() for entity in deadline.over(found)]}


def number(build: Build, request: schemas.TextRequest, _: Deadline) -> Answer:
    """A number in digits and in words, given either."""
    return build.morphology.numbers.convert(request.text).to_json()


def typed(build: Build, request: schemas.TypedRequest, _: Deadline) -> Answer:
    """Text that is typed in Latin letters, in the language's script, and the words to offer for its last word."""
    scripts = build.transliteration
    start, offers = scripts.offers(request.text)
    if request.unfinished and offers:
        before = scripts.read_everyday(request.text[:start])
        return {"text": before.text + offers[0], "how": before.how, "offers": offers}
    read = Typed(request.text) if request.unfinished else as_parsed(build.parser, scripts.interpret(request.text))
    return {"text": read.text, "how": read.how, "offers": offers}


class Operation(NamedTuple):
    work: Callable[[Build, Any, Deadline], Answer]
    request: type[schemas.Request]
    answer: type[schemas.Record]


OPERATIONS = [
    Operation(analyse, schemas.AnalyseRequest, schemas.Words),
    Operation(generate, schemas.GenerateRequest, schemas.Forms),
    Operation(parse, schemas.ParseRequest, schemas.Sentences),
    Operation(spell, schemas.SentencesRequest, schemas.Findings),
    Operation(entities, schemas.SentencesRequest, schemas.Entities),
    Operation(number, schemas.TextRequest, schemas.Number),
    Operation(typed, schemas.TypedRequest, schemas.Typed),
]
