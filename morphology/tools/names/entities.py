"""Names in running text, found through their inflections and across several words."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any, NamedTuple

from ...morphology import Morphology
from ...text.passages import Passage, passages
from .described_names import DescribedNames
from .entity_cues import NameType, read_cues
from .name_words import Name, Word, WordReader, lemma_of

_DOT, _COMMA = ".", ","


class Entity(NamedTuple):
    """`text` stands from `start` to `end`; `lemma` is the same without its endings."""

    text: str
    lemma: str
    type: str
    line: int
    column: int
    start: int
    end: int

    def to_json(self) -> dict[str, Any]:
        return self._asdict()


class EntityFinder:
    def __init__(self, morphology: Morphology) -> None:
        self._tokeniser, self._cues = morphology.tokeniser, read_cues(morphology)
        self._reader = WordReader(morphology, self._cues)
        self._described = DescribedNames(self._reader)
        self._listed: dict[str, list[tuple[list[str], NameType]]] = {}  # By first letter, the longest name first.
        listed = [(name, kind) for kind in self._cues.types for name in kind.names]
        for name, kind in sorted(listed, key=lambda pair: -len(pair[0])):
            self._listed.setdefault(name[0][0], []).append((name, kind))

    def find(self, text: str | Iterable[str], *, by_line: bool = False) -> Iterator[Entity]:
        """The names in a text, or in its lines, as they are read."""
        met: dict[str, NameType] = {}  # The lemmas of unknown words that a cue has shown to be names.
        for passage in self._rejoined(passages(self._tokeniser, text, by_line)):
            for name in self.names_among([token.form for token in passage.sentence.tokens], met):
                written, span = passage.written(name.first, name.last), passage.span(name.first, name.last)
                yield Entity(written, name.lemma, name.type.name, span.line, span.column, span.start, span.end)

    def names_among(self, forms: list[str], met: dict[str, NameType]) -> Iterator[Name]:
        """The names in one sentence. `met` carries what earlier sentences have shown, and is added to."""
        words = self._listed_beside(self._with_dots([_as_met(self._reader.read(form), met) for form in forms]))
        described = {name.first: name for name in self._described.find(words)}
        at = 0
        while at < len(words):
            name = self._listed_at(words, at) or self._name_at(words, at)
            for rival in (
                described[first] for first in range(at, (name.last if name else at) + 1) if first in described
            ):
                if not name or rival.last > name.last or (rival.first == at and rival.last == name.last):
                    name = rival if rival.first == at else self._name_at(words[: rival.first], at)
                    break
            at = name.last + 1 if name else at + 1
            if name:
                if name.type.chains or name.first == name.last:
                    shown = (word for word in words[name.first : at] if word.unknown and not word.is_listed)
                    met.update((word.reading.lemma, name.type) for word in shown)
                yield name

    def _rejoined(self, parts: Iterable[Passage]) -> Iterator[Passage]:
        """Some typists put a space before the dot of an initial, which then looks like the end of a sentence."""
        held: Passage | None = None
        for passage in parts:
            if held and held.spans[-1].line == passage.spans[0].line:
                passage = _joined(held, passage)
            elif held:
                yield held
            *_, before, last = ["", "", *(token.form for token in passage.sentence.tokens)]
            held = passage if before and last == _DOT and self._takes_dot(self._reader.read(before)) else None
            if not held:
                yield passage
        yield from filter(None, [held])

    def _takes_dot(self, word: Word) -> bool:
        dotted = self._tokeniser.tokens(f"{word.form}{_DOT} {word.form}")[0].form
        return word.is_initial or (dotted.endswith(_DOT) and self._reader.read(dotted).readings[0].upos != "PUNCT")

    def _with_dots(self, words: list[Word]) -> list[Word]:
        """A dot that stands apart after an initial is part of the initial, and after a title is part of the title."""
        for at in range(1, len(words) - 1):
            if words[at].form == _DOT and self._takes_dot(words[at - 1]):
                dotted = self._reader.read(words[at - 1].form + _DOT)
                words[at - 1 : at + 1] = dotted._replace(form=words[at - 1].form), dotted._replace(form=_DOT)
        return words

    def _listed_beside(self, words: list[Word]) -> list[Word]:
        """An unknown word in a list of names is a name of the same type. A row of three places needs no commas."""
        pairs = [(at, at - gap) for at in range(len(words)) for gap in (1, 2) if at >= gap]
        for at, beside in [*pairs, *((before, at) for at, before in reversed(pairs))]:
            word, name = words[at], words[beside]
            if word.unknown and not word.known and word.readings[-1].guessed and name.known and name.sure:
                between = words[(at + beside) // 2]
                if abs(at - beside) == 1:
                    others = [words[near] for near in (2 * beside - at, 2 * at - beside) if 0 <= near < len(words)]
                    is_row = any(other.sure and other.known is name.known for other in others)
                    is_listed = is_row and not name.known.chains and all(map(self._reader.is_bare, (word, name)))
                else:
                    is_listed = between.form == _COMMA or self._reader.meets(self._cues.joiner, between)
                if is_listed:
                    words[at] = word._replace(known=name.known, sure=True, is_listed=True)
        return words

    def _listed_at(self, words: list[Word], at: int) -> Name | None:
        for name, kind in self._listed.get(words[at].form[0], ()):
            here, last = words[at : at + len(name)], at + len(name) - 1
            is_whole = len(here) == len(name) and all(map(self._is_form_of, here, name))
            if is_whole and all(map(self._reader.is_open, here[:-1])):
                return self._headed(words, at, last, kind, False) or Name(at, last, kind, " ".join(name))
        return None

    def _is_form_of(self, word: Word, listed: str) -> bool:
        lemmas = {listed, self._reader.read(listed).readings[0].lemma}
        return word.form == listed or any(reading.lemma in lemmas for reading in word.readings)

    def _name_at(self, words: list[Word], first: int) -> Name | None:
        reader = self._reader
        if not words[first].possible:
            return None
        before = words[first - 1] if first and reader.is_open(words[first - 1]) else None
        titled = next((kind for kind in self._cues.types if before and reader.meets(kind.title, before)), None)
        kind, last = reader.personal if words[first].is_initial else words[first].known, first
        while last + 1 < len(words) and self._goes_on(words[first : last + 2], kind, titled):
            last += 1
            kind = kind or words[last].known
        while last >= first and words[last].is_initial:
            last -= 1
        if not (run := words[first : last + 1]):
            return None
        if any(word.is_initial for word in run):
            titled = kind = reader.personal
        elif (cue := self._cue_around(words, last, titled, run)) and kind in (None, cue):
            titled = kind = cue
        else:
            titled = None
        is_sure = kind is not None and (kind is titled or run[0].sure or self._is_chain(run))
        if not titled and (headed := self._headed(words, first, last, kind, is_sure)):
            return headed
        return Name(first, last, kind, lemma_of(run, run[-1].reading)) if kind and is_sure else None

    def _cue_around(self, words: list[Word], last: int, titled: NameType | None, run: list[Word]) -> NameType | None:
        """The type that a word before or after the run gives it."""
        after = words[last + 1 : last + 2] if self._reader.is_bare(words[last]) else []
        cued = (kind for kind, word in product(self._cues.types, after) if self._reader.meets(kind.follower, word))
        followed = next(cued, None)
        if any(word.known or word.readings[-1].guessed for word in run):
            return titled or followed
        # A rare common noun often follows a title, but seldom stands before a word that follows people's names.
        return followed if followed and followed.chains else None

    @staticmethod
    def _is_chain(run: list[Word]) -> bool:
        return len(run) > 1 and (any(word.sure for word in run) or all(word.known for word in run))

    def _goes_on(self, run: list[Word], kind: NameType | None, titled: NameType | None) -> bool:
        """Whether the last of these words belongs to the same name as the others."""
        reader, (*_, previous, word) = self._reader, run
        if not ((reader.is_bare(previous) or previous.is_initial) and word.possible):
            return False
        if any(reader.meets(cue, word) for each in self._cues.types for cue in (each.title, each.head, each.described)):
            return False
        if previous.is_initial:
            return True
        if kind is None or not kind.chains or word.known not in (None, kind):
            return kind is None and (word.known is None or word.known.chains)
        # Two known names, the second with a case, are more often a subject and an object.
        is_one = titled or any(each.unknown or each.is_initial for each in run) or reader.is_bare(word)
        return bool(is_one) or reader.holds(kind.surname, word.form, word.reading)

    def _headed(self, words: list[Word], first: int, last: int, kind: NameType | None, sure: bool) -> Name | None:
        """The name taken on to a word that says what it is: a district, a party, a university."""
        if not (kind or words[last].readings[-1].guessed):
            return None
        is_personal = kind is not None and kind.chains
        found, reach = None, self._cues.reach if sure and not is_personal else 0
        for at in range(last + 1, len(words)):
            if not self._reader.is_open(words[at - 1]):
                break
            word, is_next = words[at], at == (found.last if found else last) + 1
            for each in self._cues.types:
                cue = each.namesake if is_personal else each.head
                if (is_next or each.reaches) and (reading := self._reader.reading_for(cue, word)):
                    found = Name(first, at, each, lemma_of(words[first : at + 1], reading))
                    break
            else:
                if not reach or (found and found.type.reaches) or not self._is_inner(word):
                    break
                reach -= 1
        return found

    def _is_inner(self, word: Word) -> bool:
        return not self._reader.is_title(word) and self._reader.holds(self._cues.inner, word.form, word.reading)


def _as_met(word: Word, met: dict[str, NameType]) -> Word:
    readings = (word.reading, *word.readings) if word.unknown else ()
    reading = next((reading for reading in readings if reading.lemma in met), None)
    return word._replace(reading=reading, known=met[reading.lemma], sure=True) if reading else word


def _joined(first: Passage, second: Passage) -> Passage:
    """Two sentences of one line as one."""
    text = first.sentence.text + " " * (second.spans[0].start - first.spans[-1].end)
    shift = len(text)
    moved = [token._replace(start=token.start + shift, end=token.end + shift) for token in second.sentence.tokens]
    sentence = first.sentence._replace(text=text + second.sentence.text, tokens=first.sentence.tokens + moved)
    return first._replace(sentence=sentence, spans=first.spans + second.spans)
