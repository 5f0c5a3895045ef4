"""The words of one language: the object that the parser, the CLI and other programs hold."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..core.cache import Cache
from ..core.errors import Place, Problem, SourceError, mistake
from .analyser import Analyser
from .generator import Form, Generator
from .loading import last_good_model, load_model
from .model import STANDARD, Entry, Model
from .reading import Reading, Readings
from .text.cues import Cues
from .text.repairs import Repairs
from .text.tokens import Tokeniser
from .tools import text_rules
from .transducers.layers import Stems
from .transducers.morph_paths import Paths

if TYPE_CHECKING:
    from .tools.everyday import Everyday
    from .tools.numbers import Numbers

BUILTIN_FOLDER = Path(__file__).parent / "tamil"
_NUMBERS = "numbers.foma"
_LONG_NUMERAL = 20  # characters: a shorter one has no more members than a compound may have


class Morphology:
    """An analyser and generator. Get one from `Morphology.load`; it is safe to share between threads."""

    def __init__(self, folder: Path, model: Model, store: Cache) -> None:
        self.folder, self.model = folder, model
        self.tokeniser = Tokeniser(model.script, self)
        self.layers = [Stems(model, layer, store) for layer in model.layers]
        paths = Paths(model)
        self.analyser = Analyser(model, paths, self.layers)
        self.generator = Generator(model, paths, self.layers, store)

    @classmethod
    def load(cls, folder: Path | str | None = None, report: Callable[[str], None] | None = None) -> "Morphology":
        """The morphology in `folder` (default: the built-in Tamil one), built now if it is not in the cache.

        `report` hears what is being compiled. Raises `SourceError` with every mistake in the files.
        """
        folder, store = Path(folder or BUILTIN_FOLDER), Cache()
        return cls(folder, load_model(folder, store, report or (lambda _: None)), store)

    @classmethod
    def last_good(cls, folder: Path | str) -> "Morphology | None":
        """The folder as it was when it last built, whatever its files say now."""
        store = Cache()
        model = last_good_model(Path(folder), store)
        return cls(Path(folder), model, store) if model else None

    @property
    def warnings(self) -> list[Problem]:
        return [replace(warning, place=self.locate(warning.place)) for warning in self.model.warnings]

    def locate(self, place: Place) -> Place:
        """The full path for the place of a rule, morph or entry, which is relative to the folder."""
        return place.under(self.folder)

    def analyse(self, word: str, *, guess: bool = True) -> list[Reading]:
        """The word's readings, best first. Guesses come only when the lexicon has none."""
        readings = Readings(self.analyser.analyse(word, guess))
        if not readings and (repair := self.repairs.mend_impossible(word)):
            return self.analyse(repair.mended, guess=guess)
        if len(word) >= _LONG_NUMERAL and (not readings or readings[0].guessed) and self.has_numbers:
            with suppress(SourceError):  # `build` and `number` report it; other words do not depend on that file
                return Readings(self.numbers.long_readings(word, self.analyser)) or readings
        return readings

    def generate(self, analysis: str, *, guess: bool = True, register: str = STANDARD) -> list[Form]:
        """The forms for a full analysis or for `lemma+label+label`, likeliest first.

        They are standard, unless the analysis has a register's label or the `register` has forms of its own.
        """
        return self.generator.generate(analysis, guess, register)

    def convert(self, word: str, register: str = STANDARD, *, guess: bool = False) -> list[Form]:
        """The word in another register, by the best of its readings that has a form there."""
        self.generator.register_labels(register)  # an unknown register is refused even for an unknown word
        readings = self.analyse(word, guess=guess)
        if readings and readings[0].register == register:
            return [Form(self.model.script.normalise(word), readings[0].analysis, 0.0, readings[0].guessed)]
        converted = (self.convert_reading(reading, register) for reading in readings)
        return next(filter(None, converted), [])

    def convert_reading(self, reading: Reading, register: str = STANDARD) -> list[Form]:
        """The reading's forms in the register, or its standard forms where the register has none of its own."""
        from .tools.registers import converted

        return converted(self.model, self.generator, reading, register)

    def tool_file(self, name: str) -> Path:
        """A data file in the folder's tools/, which must be there."""
        path = self.folder / "tools" / name
        if not path.is_file():
            hint = f"Write one for this language; {BUILTIN_FOLDER / 'tools' / name} is an example."
            raise mistake(Place(str(path)), "this tool's data file is missing", hint)
        return path

    @cached_property
    def numbers(self) -> "Numbers":
        """Digits to words and back, by tools/numbers.foma."""
        from .tools.numbers import Numbers

        return Numbers(self.tool_file(_NUMBERS), self.model.script)

    @cached_property
    def repairs(self) -> Repairs:
        """How damaged words are mended, by tools/repairs.toml."""
        with suppress(SourceError):  # `build` and `repair` report it; sound words do not depend on that file
            return text_rules.read_repairs(self)
        return text_rules.no_repairs(self)

    @cached_property
    def everyday(self) -> "Everyday | None":
        """Words as people type them in Latin letters, by tools/typing.toml; None for a language without that file."""
        from .tools.everyday import FILE, Everyday

        return Everyday(self) if (self.folder / "tools" / FILE).is_file() else None

    @cached_property
    def sentence_cues(self) -> Cues:
        """Which dots end a sentence, by tools/sentences.toml."""
        with suppress(SourceError):  # `build` reports it
            return text_rules.read_sentence_cues(self)
        return text_rules.no_cues(self)

    @cached_property
    def has_numbers(self) -> bool:
        return (self.folder / "tools" / _NUMBERS).is_file()

    def value_of(self, reading: Reading) -> Fraction | None:
        """The number that a numeral stands for."""
        is_numeral = self.has_numbers and "NumType" in reading.features
        return number.value if is_numeral and (number := self.numbers.read(reading.lemma)) else None

    def reading_json(self, reading: Reading) -> dict[str, Any]:
        """A reading as `analyse --format json` prints it: a numeral has its `value` too."""
        if (value := self.value_of(reading)) is None:
            return reading.to_json()
        return reading.to_json() | {"value": int(value) if value.denominator == 1 else float(value)}

    def entries(self, *, own_only: bool = False) -> Iterator[tuple[str, Entry]]:
        """Every word of the lexicon, with the name of its layer. `own_only` leaves out packages' word lists."""
        layers = (stems for stems in self.layers if stems.from_files or not own_only)
        return ((stems.name, entry) for stems in layers for entry in stems.entries())

    def labels_of(self, entry: Entry) -> list[str]:
        """The labels of an entry's class, then its own."""
        return [*self.model.classes[entry.word_class].labels, *entry.labels]

    def upos_of(self, entry: Entry) -> str:
        return self.model.features_of(self.labels_of(entry)).get("upos", "X")

    def is_a(self, entry: Entry, kind: str) -> bool:
        """Whether `kind` is the entry's part of speech, its class or one of its labels."""
        return kind.upper() == self.upos_of(entry) or kind in (entry.word_class, *self.labels_of(entry))
