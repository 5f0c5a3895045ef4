"""Reading a line of Latin letters: in one of the exact schemes, in everyday spelling, or not at all."""

import re
import unicodedata

from ...core.errors import PattaraiError, did_you_mean
from ..morphology import Morphology
from .schemes import FILE, LATIN, LATIN_LETTER, Scheme, read_schemes
from .script import Script
from .typed import Spelling, Typed, TypedWord

__all__ = ["EVERYDAY", "FILE", "Scheme", "Transliteration", "may_be_romanised"]

EVERYDAY = "everyday"  # the name under which a user asks for everyday spelling, which can be read but not written
# In what users type, these are never romanised: web and mail addresses, and the labels of an analysis.
_NEVER_ROMANISED = re.compile(r"((?:https?://|www\.)\S+|[\w.+-]{1,64}@[\w-]+\.[\w.-]+|\+[A-Za-z0-9_.-]+)")
_TYPED_WORD = re.compile(rf"{_NEVER_ROMANISED.pattern}|\{{(?P<kept>[^}}]+)\}}|(?P<word>[{LATIN}]+(?:'[{LATIN}]+)*)")
_NUMBER_BEFORE = re.compile(r"\d+-?$")
_NOTATION = re.compile(r"[|=*]")  # an analysis or a search pattern, whose pieces are no words
# A diacritic, or an apostrophe or capital inside a word, tells of a scheme. Everyday spelling then needs a longer lead.
_SCHEME_SIGN = re.compile(r"[^\x00-\x7f]|[a-z]['A-Z:]")
_LEAD, _LEAD_OVER_SIGNS = 1.0, 3.0
# Known words were found by chance if their mean weight is over this share of the limit in typing.toml.
_BY_CHANCE, _BY_CHANCE_AMONG_FOREIGN = 0.45, 0.22


class Transliteration:
    """A language's schemes by name, read afresh from its folder. With no such file there are none."""

    def __init__(self, morphology: Morphology) -> None:
        self._morphology, self._path = morphology, morphology.folder / FILE
        self.schemes = read_schemes(self._path, morphology.model.script) if self._path.is_file() else {}

    def scheme(self, name: str) -> Scheme:
        if not self.schemes:
            raise PattaraiError(f"{self._path}: this language has no romanisation. Describe one in this file.")
        if name == EVERYDAY and name not in self.schemes:
            raise PattaraiError(f"Everyday spelling can only be read. To write, there are: {', '.join(self.schemes)}.")
        if name not in self.schemes:
            hint = did_you_mean(name, self.schemes, f"There are: {', '.join(self.schemes)}.")
            raise PattaraiError(f"There is no romanisation called '{name}'. {hint}")
        return self.schemes[name]

    def read(self, text: str, scheme: Scheme | None) -> str:
        """A line of input, in the script. If it has any of the script's letters, its Latin words are foreign."""
        if scheme is None or not may_be_romanised(text, self._morphology.model.script):
            return text
        pieces = _NEVER_ROMANISED.split(unicodedata.normalize("NFC", text))
        pieces[::2] = map(scheme.to_native, pieces[::2])
        return "".join(pieces)

    def detect(self, text: str, preferred: Scheme | None = None) -> Scheme | None:
        """The scheme in which the lexicon knows most of the words, if that is at least half; else `preferred`."""
        if not may_be_romanised(text, self._morphology.model.script):
            return preferred
        schemes = sorted(self.schemes.values(), key=lambda scheme: scheme is not preferred)
        shares = {scheme: self._share_known(self.read(text, scheme)) for scheme in schemes}
        best = max(shares, key=shares.__getitem__, default=None)
        return best if best and shares[best] >= 0.5 else preferred

    def read_typed(self, text: str, preferred: Scheme | None = None) -> str:
        """What a user typed, in the script, whichever scheme it is in. With none `preferred`, it need be in none."""
        return self.interpret(text, preferred).text

    def interpret(self, text: str, preferred: Scheme | None = None) -> Typed:
        """`read_typed`, with how the text was read and what else its words may be."""
        if not may_be_romanised(text, self._morphology.model.script):
            return Typed(text)
        scheme = self.detect(text, preferred)
        strict = Typed(self.read(text, scheme), scheme.title) if scheme else Typed(text)
        if preferred or _NOTATION.search(text) or not (everyday := self._morphology.everyday):
            return strict
        weights = self._weights(strict.text, everyday.limit)
        lead = _LEAD_OVER_SIGNS if _SCHEME_SIGN.search(text) and max(weights, default=0) < everyday.limit else _LEAD
        if sum(weights) <= lead:
            return strict
        loose = self.read_everyday(text)
        counted = [word.spellings[0].weight for word in loose.words if loose.source[word.start] != "{"]
        known = [weight for weight in counted if weight < everyday.limit]
        has_foreign = not everyday.foreign.isdisjoint(
            re.findall("[a-z]+", _NEVER_ROMANISED.sub("", loose.text.lower()))
        )
        most = everyday.limit * (_BY_CHANCE_AMONG_FOREIGN if has_foreign else _BY_CHANCE)
        is_likely = 2 * len(known) >= len(counted) > 0 and sum(known) <= most * len(known)
        kept = everyday.limit * (len(weights) - len(counted))
        return loose if is_likely and sum(counted) + max(kept, 0) + lead < sum(weights) else strict

    def read_everyday(self, text: str) -> Typed:
        """Text in everyday spelling, with each word in its likeliest one. What is no word of the language stays."""
        if not (everyday := self._morphology.everyday):
            self._morphology.tool_file("typing.toml")  # for its message
        if not everyday or not may_be_romanised(text, self._morphology.model.script):
            return Typed(text)
        text, words = unicodedata.normalize("NFC", text), []
        for found in _TYPED_WORD.finditer(text):
            if latin := found["word"]:
                is_acronym = latin.isupper() and not text.isupper()
                is_foreign = is_acronym or latin.lower() in everyday.foreign
                if number := _NUMBER_BEFORE.search(text, max(0, found.start() - 20), found.start()):
                    spellings, is_foreign = everyday.after_number(number[0], latin), True
                else:
                    spellings = [] if is_foreign else everyday.spellings(latin)
                if not spellings:
                    spellings = [Spelling((not is_foreign and everyday.guessed(latin)) or latin, everyday.limit)]
                words.append(TypedWord(*found.span(), spellings))
            elif found["kept"]:
                words.append(TypedWord(*found.span(), [Spelling(found["kept"], everyday.limit)]))
        return Typed(text, everyday.title, text, tuple(words)).with_choices([0] * len(words))

    def offers(self, text: str) -> tuple[int, list[str]]:
        """Where the Latin word at the end of the text begins, and the words of the language to offer for it."""
        found = [*_TYPED_WORD.finditer(text)][-1:]
        if not (found and found[0]["word"] and found[0].end() == len(text) and (everyday := self._morphology.everyday)):
            return len(text), []
        return found[0].start(), [] if text.count("{") > text.count("}") else everyday.offers(found[0]["word"])

    def _weights(self, text: str, most: float) -> list[float]:
        """The weight of each word's best reading, or `most` for one that is unknown or in Latin letters."""
        tokens = self._morphology.tokeniser.tokens(_NEVER_ROMANISED.sub(" ", text))
        words = [token.form for token in tokens if any(map(str.isalpha, token.form))]
        found = ([] if LATIN_LETTER.search(word) else self._morphology.analyse(word, guess=False) for word in words)
        return [min(readings[0].weight, most) if readings else most for readings in found]

    def _share_known(self, text: str) -> float:
        morphology = self._morphology
        tokens = morphology.tokeniser.tokens(_NEVER_ROMANISED.sub(" ", text))
        words = [token.form for token in tokens if token.form[0].isalpha()]
        known = [not LATIN_LETTER.search(word) and bool(morphology.analyse(word, guess=False)) for word in words]
        return sum(known) / max(len(known), 1)


def may_be_romanised(text: str, script: Script) -> bool:
    """Whether the text has Latin letters and none of the script's."""
    return bool(LATIN_LETTER.search(text)) and set(text).isdisjoint([*script.consonants, *script.vowels])
