"""A word's path through the transducer: an arc for each stem and morph, under the rule that allows it."""

from collections.abc import Sequence
from typing import NamedTuple

from ....core.errors import PattaraiError
from ....morphology import Morphology, Reading
from ....morphology.model import Morph
from ..picture import Canvas, Caption, Picture, drawn
from ..routes import Route
from ..style import BLACK, DEFAULT_STYLE, FAINT, GLOSS, GUESS, LABEL, PLAIN, ROLE, RULE, WORD, Style

_STATE, _ARROW, _NOTHING = 20, 6.5, "ε"
_ROWS = {"rule": -36, "labels": -15, "morph": 17, "spelt": 41}


class _Arc(NamedTuple):
    rules: str
    labels: str
    morph: str
    is_written: bool


def has_path(reading: Reading) -> bool:
    """Punctuation and other tokens that are not words get their readings without the transducer."""
    return bool(reading.members) and all(entry.word_class for entry, _ in reading.members)


def path_picture(
    word: str, reading: Reading, morphology: Morphology, style: Style = DEFAULT_STYLE, captions: Sequence[Caption] = ()
) -> Picture:
    if not has_path(reading):
        raise PattaraiError(f"{word} has no path through the transducer.")
    arcs = _arcs(reading, morphology)
    segments = morphology.generator.segments(reading.members, word)
    spelt: list[str] = []
    if segments and len(segments) == sum(arc.is_written for arc in arcs):
        pieces = map(morphology.model.script.from_sounds, segments)
        spelt = [(next(pieces) if arc.is_written else "") or _NOTHING for arc in arcs]
    heading = [Caption(word, BLACK), Caption(reading.analysis), *[Caption("a guess", GUESS.ink)] * reading.guessed]
    return drawn(lambda canvas: _draw(canvas, arcs, spelt, [*heading, *captions]), style)


def _arcs(reading: Reading, morphology: Morphology) -> list[_Arc]:
    model, arcs = morphology.model, []

    def shown(labels: Sequence[str]) -> str:
        return "".join(f"+{name}" for name in labels if not model.label(name).hidden)

    for entry, inflection in reading.members:
        lexical = [*model.classes[entry.word_class].labels, *entry.labels]
        arcs.append(_Arc(f"class {entry.word_class}", shown(lexical), entry.lemma, True))
        rules: list[str] = []
        labels: list[str] = []
        for step in inflection.steps:
            labels += step.labels
            if isinstance(step, Morph):
                is_written = bool(step.underlying) and not step.join
                arcs.append(_Arc(" › ".join(rules), shown(labels), step.shown or _NOTHING, is_written))
                rules, labels = [], []
            else:
                rules.append(step.name)
        if shown(labels):
            arcs.append(_Arc(" › ".join(rules), shown(labels), _NOTHING, False))
    return arcs


def _draw(canvas: Canvas, arcs: list[_Arc], spelt: list[str], captions: Sequence[Caption]) -> None:
    for name, y in list(_ROWS.items())[: None if spelt else -1]:
        canvas.text((-56, y), name, GLOSS, FAINT.ink, left=True)
    x, state = 0.0, canvas.state((0, 0), _STATE, 0, GLOSS, PLAIN, final=False)
    for number, arc in enumerate(arcs, 1):
        cells = [(arc.rules, ROLE, RULE.ink), (arc.labels, LABEL, PLAIN.ink), (arc.morph, WORD, PLAIN.ink)]
        cells += [(text, WORD, BLACK) for text in spelt[number - 1 : number]]
        end = x + max(36, *(canvas.width(text, font) for text, font, _ in cells)) + _STATE + 12
        for (text, font, colour), y in zip(cells, _ROWS.values(), strict=False):
            canvas.text(((x + end) / 2, y), text, font, colour)
        final = number == len(arcs)
        following = canvas.state((end, 0), _STATE, number, GLOSS, PLAIN, final)
        tip = end - _STATE / 2 - 4 * final  # a final state has a second ring
        canvas.line(state, following, Route((x, 0)).straight((tip - _ARROW, 0)).points, PLAIN.ink, tip=(tip, 0))
        x, state = end, following
    canvas.captions(captions)
