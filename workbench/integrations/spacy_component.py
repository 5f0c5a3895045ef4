"""The spaCy pipeline component "pattarai". spaCy finds it through an entry point, so users need not import it."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy
from spacy.language import Language
from spacy.tokens import Doc, Span, Token
from spacy.util import filter_spans

from ...morphology import EntityFinder, Sentence
from ...morphology.text.passages import passages
from ...parser import Parse, Result, brackets
from ...parser.output.ud_words import ud_words
from ..workspace import Workspace
from .spacy_tokens import retokenise

_COLUMNS: list[int | str] = ["LEMMA", "POS", "TAG", "MORPH", "HEAD", "DEP"]
_ENTITY_LABELS = {"person": "PERSON", "place": "LOC", "organisation": "ORG", "other": "MISC"}  # as spaCy names them
_Row = tuple[int, ...]  # a token's value in each of the columns


@Language.factory(
    "pattarai",
    default_config={"workspace": None, "retokenize": True, "entities": True},
    assigns=[
        "token.lemma",
        "token.pos",
        "token.tag",
        "token.morph",
        "token.head",
        "token.dep",
        "doc.sents",
        "doc.ents",
    ],
    retokenizes=True,
)
def make_component(nlp: Language, name: str, workspace: str | None, retokenize: bool, entities: bool) -> "Component":
    return Component(workspace, retokenize, entities)


class Component:
    """Fills in lemmas, tags, morphology, dependencies, sentences and entities.

    `workspace` is a workspace's folder (default: the built-in Tamil grammar). Without `retokenize`, the document's
    own tokens are parsed as they are. Sentences and entities that an earlier component has marked are kept.
    """

    def __init__(self, workspace: str | None = None, retokenize: bool = True, entities: bool = True) -> None:
        self._settings, self._retokenize, self._entities = (workspace, retokenize, entities), retokenize, entities
        self.parser = (Workspace.open(workspace) if workspace else Workspace()).parser()
        # Only plain data goes into a document, so that it can be stored and passed between processes.
        for name, default in (("analysis", ""), ("guessed", False), ("arguments", ())):
            Token.set_extension(name, default=default, force=True)
        for name, default in (("tree", ""), ("complete", False), ("diagnostics", ())):
            Span.set_extension(name, default=default, force=True)

    def __reduce__(self) -> tuple[Any, ...]:
        """A transducer cannot be pickled, so another process loads the workspace for itself."""
        return Component, self._settings

    def __call__(self, doc: Doc) -> Doc:
        if not doc.text.strip():
            return doc
        rows: list[_Row] = []
        for span, tokens, sentence in self._sentences(doc):
            result = self.parser.parse(sentence)
            rows += self._rows(span, tokens, result.best)
            _extend(span, tokens, result)
        # spaCy keeps a head as its distance from the token, in an unsigned array.
        table: Any = numpy.array([[cell % 2**64 for cell in row] for row in rows], dtype=numpy.uint64)
        doc.from_array(_COLUMNS, table)
        if self._entities and self._entity_finder:
            _add_entities(doc, self._entity_finder)
        return doc

    @cached_property
    def _entity_finder(self) -> EntityFinder | None:
        morphology = self.parser.morphology
        return EntityFinder(morphology) if (morphology.folder / "tools" / "entities.toml").is_file() else None

    def _sentences(self, doc: Doc) -> Iterator[tuple[Span, list[Token], Sentence]]:
        """Each sentence's span, the tokens in it that are not white space, and the same as the parser takes them."""
        tokeniser = self.parser.morphology.tokeniser
        found = list(passages(tokeniser, doc.text))
        if doc.has_annotation("SENT_START", require_complete=True) and len(doc) > 1:
            starts = [sentence.start_char for sentence in doc.sents]
        else:
            starts = [passage.spans[0].start for passage in found]
        if self._retokenize:
            retokenise(doc, [(span.start, span.end) for passage in found for span in passage.spans])
        words = (token for token in doc if not token.is_space)
        groups = [list(group) for _, group in groupby(words, lambda token: bisect_right(starts, token.idx) or 1)]
        ends = [tokens[0].i for tokens in groups[1:]] + [len(doc)]
        for start, end, tokens in zip([0, *ends], ends, groups, strict=False):
            yield doc[start:end], tokens, tokeniser.given(token.text for token in tokens)

    def _rows(self, span: Span, tokens: Sequence[Token], parse: Parse) -> Iterator[_Row]:
        vocab, words = span.doc.vocab, ud_words(parse, self.parser.morphology)
        described = {token.i: (word, leaf) for token, word, leaf in zip(tokens, words, parse.leaves, strict=True)}
        neighbour = tokens[0].i
        for token in span:
            if token.i in described:
                (word, leaf), neighbour = described[token.i], token.i
                lemma, upos, tag, feats = word.lemma, word.upos, leaf.label, word.feats | word.unlisted_feats
                head, relation = (tokens[word.head - 1].i, word.relation) if word.head else (token.i, "ROOT")
            else:  # As in spaCy's own models, white space hangs on the word beside it.
                lemma, upos, tag, feats, head, relation = token.text, "SPACE", "_SP", {}, neighbour, "dep"
            add = vocab.strings.add
            yield add(lemma), add(upos), add(tag), vocab.morphology.add(feats), head - token.i, add(relation)


def _extend(span: Span, tokens: Sequence[Token], result: Result) -> None:
    """Record what spaCy has no attribute for. Positions become the numbers of the document's tokens."""
    parse = result.best
    for token, leaf in zip(tokens, parse.leaves, strict=True):
        token._.analysis, token._.guessed = leaf.reading.analysis, leaf.reading.guessed
    for predicate, arguments in groupby(parse.arguments, key=lambda argument: argument.predicate):
        tokens[predicate - 1]._.arguments = tuple((found.role, tokens[found.argument - 1].i) for found in arguments)
    span._.tree, span._.complete = brackets(parse.tree), result.complete
    span._.diagnostics = tuple(
        {
            "code": error.code,
            "message": error.message,
            "tokens": [tokens[position - 1].i for position in error.positions],
            "replace": tokens[error.replace - 1].i if error.replace else None,
            "suggestions": error.suggestions,
        }
        for error in parse.diagnostics
    )


def _add_entities(doc: Doc, finder: EntityFinder) -> None:
    taken = {token.i for entity in doc.ents for token in entity}
    found = []
    for name in finder.find(doc.text):
        label = _ENTITY_LABELS.get(name.type, name.type.upper())
        span = doc.char_span(name.start, name.end, label, span_id=name.lemma, alignment_mode="expand")
        if span and taken.isdisjoint(range(span.start, span.end)):
            found.append(span)
    doc.set_ents([*doc.ents, *filter_spans(found)])
