"""A workspace's trained models: where they are kept, and what pattarai.toml puts them to."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import PattaraiError
from ..core.files import read_toml
from ..morphology import Morphology, Reading, Token

if TYPE_CHECKING:
    from ..morphology.learned.segmenter import Segmenter
    from ..morphology.learned.tagger import Tagger
    from ..parser import Parser

MODELS = "models"
_Report = Callable[[str], None] | None
_LARGEST_SURPRISAL = 6.0  # in nats; the tagger may be sure and wrong, so the grammar can always overrule it


@dataclass(frozen=True)
class Learned:
    """`root` is None for the built-in workspace, which has no models of its own."""

    root: Path | None = None
    guesser_weight: float = 0.0
    parser_weight: float = 0.0

    @classmethod
    def read(cls, settings: Path, newest_format: int) -> "Learned":
        keys = read_toml(settings, newest_format).keys()
        if keys.isdisjoint(["segmenter", "tagger"]):
            return cls(settings.parent)
        from ..morphology.compiler.notation.sections import Section

        top = Section.read(settings, newest_format, " ".join(keys))
        guesser_weight = top.section("segmenter", "guesser_weight").get("guesser_weight", 0.0)
        parser_weight = top.section("tagger", "parser_weight").get("parser_weight", 0.0)
        top.problems.raise_errors()
        return cls(settings.parent, guesser_weight, parser_weight)

    def path(self, kind: str) -> Path | None:
        """Where the "segmenter" or the "tagger" is kept."""
        return self.root / MODELS / f"{kind}.json" if self.root else None

    def segmenter(self, morphology: Morphology, report: _Report = None) -> "Segmenter":
        """The workspace's own, else the one that the morphology teaches."""
        from ..morphology.learned.segmenter import Segmenter, default_segmenter

        path = self.path("segmenter")
        return Segmenter.load(path, morphology) if path and path.exists() else default_segmenter(morphology, report)

    def tagger(self, morphology: Morphology) -> "Tagger":
        from ..morphology.learned.tagger import Tagger

        if (path := self.path("tagger")) is None:
            raise PattaraiError(
                "No tagger is built in. Train one with `pattarai tag train FILE.conllu` in a workspace, "
                "or with `-o MODEL` and then give `--model MODEL`."
            )
        return Tagger.load(path, morphology)

    def guide_guesser(self, morphology: Morphology, report: _Report = None) -> Morphology:
        """Let the segmenter weigh guesses, if the settings ask for it. It is loaded only at the first guess."""
        segmenter = cache(lambda: self.segmenter(morphology, report))

        def reweigh(word: str, readings: list[Reading]) -> list[Reading]:
            from ..morphology.learned.segmenter.guesses import weigh_guesses

            return weigh_guesses(morphology, segmenter(), self.guesser_weight, word, readings)

        if self.guesser_weight:
            morphology.analyser.reweigh_guesses = reweigh
        return morphology

    def guide_parser(self, parser: "Parser", report: _Report = None) -> "Parser":
        """Let the segmenter weigh guesses and the tagger the lattice, if the settings ask for it."""
        self.guide_guesser(parser.morphology, report)
        if self.parser_weight:
            weigh_lattice(parser, self.tagger(parser.morphology), self.parser_weight)
        return parser


def weigh_lattice(parser: "Parser", tagger: "Tagger", weight: float) -> None:
    """From now on, taking a word as some part of speech costs `weight` for each nat of the tagger's surprise."""

    def costs(tokens: Sequence[Token]) -> list[dict[str, float]]:
        rows = tagger.surprisals([token.form for token in tokens])
        return [{upos: weight * min(nats, _LARGEST_SURPRISAL) for upos, nats in row.items()} for row in rows]

    parser.reweigh = costs
