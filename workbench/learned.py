"""A workspace's trained models: where they are kept, and what pattarai.toml puts them to."""

import re
import tomllib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.cache import digest, digest_files
from ..core.errors import PattaraiError, Place, mistake
from ..core.files import locked, read_as_written, read_toml, write_text
from ..morphology import Morphology, Reading, Token

if TYPE_CHECKING:
    from ..morphology.learned.segmenter import Segmenter
    from ..morphology.learned.tagger import Tagger
    from ..parser import Parser, Result
    from ..parser.ranking.features import Surprisals
    from ..parser.ranking.reranking import Ranking

MODELS = "models"
_FILES = {
    "segmenter": "segmenter.json",
    "tagger": "tagger.json",
    "ranking": "ranking.weights",
    "encoder": "ranking.safetensors",
}
_Report = Callable[[str], None] | None
_LARGEST_SURPRISAL = 6.0  # in nats; the tagger may be sure and wrong, so the grammar can always overrule it


@dataclass(frozen=True)
class Learned:
    """`root` is None for the built-in workspace, which has no models of its own."""

    root: Path | None = None
    guesser_weight: float = 0.0
    parser_weight: float = 0.0
    ranks: bool = False  # whether the trained ranking is on

    @classmethod
    def read(cls, settings: Path, newest_format: int) -> "Learned":
        keys = read_toml(settings, newest_format).keys()
        if keys.isdisjoint(["segmenter", "tagger", "ranking"]):
            return cls(settings.parent)
        from ..morphology.compiler.notation.sections import Section

        top = Section.read(settings, newest_format, " ".join(keys))
        guesser_weight = top.section("segmenter", "guesser_weight").get("guesser_weight", 0.0)
        parser_weight = top.section("tagger", "parser_weight").get("parser_weight", 0.0)
        ranks = top.section("ranking", "use").get("use", False)
        top.problems.raise_errors()
        return cls(settings.parent, guesser_weight, parser_weight, ranks)

    def path(self, kind: str) -> Path | None:
        """Where the "segmenter", the "tagger", the "ranking" or the scorer of its "encoder" is kept."""
        return self.root / MODELS / _FILES[kind] if self.root else None

    def files_in_use(self) -> list[Path]:
        """The trained files that a parse depends on."""
        used = {
            "segmenter": self.guesser_weight,
            "tagger": self.parser_weight,
            "ranking": self.ranks,
            "encoder": self.ranks,
        }
        return [path for kind in _FILES if used[kind] and (path := self.path(kind)) and path.exists()]

    def ranking(self) -> "Ranking":
        """The trained ranking. An encoder takes seconds to load, so that is left until a sentence needs it."""
        from ..parser.ranking.encoder import require_extra
        from ..parser.ranking.reranking import Ranking
        from ..parser.ranking.weights import Weights

        path, scorer = self.path("ranking"), self.path("encoder")
        if not (path and scorer and path.exists()):
            hint = "Make one with `pattarai train GOLD`, or turn the ranking off with `pattarai train --off`."
            raise mistake(Place(str(path or MODELS)), "there is no trained ranking here", hint)
        weights = Weights.read(path)
        if not weights.needs_encoder:
            return Ranking(weights)
        require_extra()

        @cache
        def judge() -> "Callable[[Result], Surprisals]":
            from ..parser.ranking.arc_scorer import load_judge

            return load_judge(scorer)

        return Ranking(weights, lambda result: judge()(result))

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
        """Let the segmenter weigh guesses, the tagger the lattice and the ranking the trees, as the settings ask."""
        self.guide_guesser(parser.morphology, report)
        if self.parser_weight:
            weigh_lattice(parser, self.tagger(parser.morphology), self.parser_weight)
        if self.ranks:
            self.ranking().apply_to(parser)
        if self.root and (self.guesser_weight or self.parser_weight or self.ranks):
            settings = repr((self.guesser_weight, self.parser_weight, self.ranks))
            parser.learned_key = digest(settings, digest_files(self.files_in_use(), self.root))
        return parser


def switch_ranking(settings: Path, on: bool) -> None:
    """Set `use` under `[ranking]` in pattarai.toml, and leave all else in the file as it is."""
    with locked(settings):
        text, encoding = read_as_written(settings)
        value, ending = str(on).lower(), "\r\n" if "\r\n" in text else "\n"
        header = r"(?m:^)[ \t]*\[\s*ranking\s*\][^\n]*"
        new, count = re.subn(rf"({header}\n(?:(?![ \t]*\[).*\n)*?[ \t]*use\s*=\s*)\w+", rf"\g<1>{value}", text)
        if not count:
            new, count = re.subn(header, rf"\g<0>\nuse = {value}{ending[:-1]}", text)
        if not count:
            new = ending.join([text.rstrip(), "", "[ranking]", f"use = {value}", ""])
        try:
            tomllib.loads(new.removeprefix("\ufeff"))
        except tomllib.TOMLDecodeError:
            hint = f"Write the lines `[ranking]` and `use = {value}` in place of what it says about the ranking."
            raise mistake(Place(str(settings)), "the ranking cannot be switched in this file", hint) from None
        write_text(settings, new, encoding)


def weigh_lattice(parser: "Parser", tagger: "Tagger", weight: float) -> None:
    """From now on, taking a word as some part of speech costs `weight` for each nat of the tagger's surprise."""

    def costs(tokens: Sequence[Token]) -> list[dict[str, float]]:
        rows = tagger.surprisals([token.form for token in tokens])
        return [{upos: weight * min(nats, _LARGEST_SURPRISAL) for upos, nats in row.items()} for row in rows]

    parser.reweigh = costs
