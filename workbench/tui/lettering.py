"""Which letters the panes show, and reading what is typed in either kind."""

from dataclasses import dataclass

from ...morphology import Scheme, Transliteration
from ...parser import Parser
from ...parser.typed import as_parsed

# These would move the terminal's cursor, or turn the line round.
_CONTROLS = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0), *range(0x2028, 0x202F), *range(0x2066, 0x206A)], " ")


@dataclass
class Lettering:
    """`wanted` names a romanisation. It takes effect once a build has supplied the `transliteration`."""

    wanted: str | None = None
    transliteration: Transliteration | None = None
    virama: str = ""

    @property
    def schemes(self) -> dict[str, Scheme]:
        return self.transliteration.schemes if self.transliteration else {}

    @property
    def scheme(self) -> Scheme | None:
        return self.schemes.get(self.wanted or "")

    @property
    def usual(self) -> Scheme | None:
        """The scheme in use, or else the language's first."""
        return self.scheme or next(iter(self.schemes.values()), None)

    def romanised(self, text: str) -> str:
        return self.scheme.romanise(text) if self.scheme and not text.isascii() else text

    def show(self, text: str) -> str:
        """Text as one printable line, in the chosen letters."""
        return self.romanised(text.translate(_CONTROLS))

    def read(self, typed: str, parser: Parser | None = None) -> str:
        """Latin words that the lexicon does not know stay Latin, unless the panes are romanised.

        A `parser` chooses among the words that everyday spelling may stand for.
        """
        if not self.transliteration:
            return typed
        read = self.transliteration.interpret(typed, self.scheme)
        return (as_parsed(parser, read) if parser else read).text

    def read_native(self, typed: str) -> str:
        """For text that must be in the script, such as a new lemma."""
        if not self.transliteration:
            return typed
        if typed.isascii() and "?" not in typed and (read := self.transliteration.interpret(typed, self.scheme)).words:
            return read.text
        return self.transliteration.read_typed(typed, self.usual)

    def offers(self, typed: str) -> list[str]:
        """What has been typed so far, in the script, once for each word that its last one may be."""
        if not self.transliteration or self.scheme:
            return []
        start, words = self.transliteration.offers(typed)
        before = self.transliteration.read_everyday(typed[:start]).text if words else ""
        return [before + word for word in words]
