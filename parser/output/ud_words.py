"""A parse as the words of Universal Dependencies: cut, retagged and attached as its treebanks have them."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ...morphology import Morphology
from ..trees import Leaf, Parse
from .conventions import Conventions, read_conventions
from .enhanced import enhance
from .multiword import split_word
from .ud_tree import FUNCTION_RELATIONS, Word, make_well_formed

_REMEMBERED_TOKENS = 20_000
_TAGS_WITHOUT_FEATURES = frozenset(["PUNCT", "SYM"])


class _Description(NamedTuple):
    """What can be said of a word without the rest of its tree."""

    form: str
    lemma: str
    upos: str
    relation: str
    feats: dict[str, str]


class _Language(NamedTuple):
    conventions: Conventions
    tokens: dict[tuple[object, ...], list[_Description]]  # those described so far


_LANGUAGES: WeakKeyDictionary[Morphology, _Language] = WeakKeyDictionary()


def ud_words(parse: Parse, morphology: Morphology, split: bool = False) -> list[Word]:
    """One word for each token; or with `split`, one more for each attached auxiliary, postposition and clitic."""
    if morphology not in _LANGUAGES:
        _LANGUAGES[morphology] = _Language(read_conventions(morphology), {})
    conventions, described = _LANGUAGES[morphology]
    if len(described) > _REMEMBERED_TOKENS:
        described.clear()
    tokens, modified = [], {leaf.head for leaf in parse.leaves if not leaf.is_punctuation}
    for leaf in parse.leaves:
        context = _context(leaf, parse.leaves, leaf.position in modified)
        key = (leaf.form, leaf.reading.analysis, leaf.reading.labels, leaf.upos, split, *context.values())
        found = described.get(key) or _describe(leaf, context, split, morphology, conventions)
        tokens.append(described.setdefault(key, found))
    firsts = [0, *accumulate(map(len, tokens), initial=1)]  # by position, the number of the token's first word
    words = []
    for leaf, pieces in zip(parse.leaves, tokens, strict=True):
        first = firsts[leaf.position]
        for number, (form, lemma, upos, relation, feats) in enumerate(pieces, first):
            head = firsts[leaf.head] if number == first else first
            words.append(Word(number, leaf.position, form, lemma, upos, feats, head, relation))
        words[first - 1].guessed = leaf.reading.guessed
    make_well_formed(words, {firsts[subject.subject or 0] for subject in parse.subjects})
    enhance(words, parse, firsts)
    for word in words:
        _keep_to_inventory(word, conventions)
    return words


def _context(leaf: Leaf, leaves: Sequence[Leaf], is_modified: bool) -> dict[str, str]:
    """What the rules of conllu.toml may ask about a token, besides its labels and features."""
    served = leaf
    while served.head and served.relation.partition(":")[0] in FUNCTION_RELATIONS:
        served = leaves[served.head - 1]
    return {
        "class": leaf.reading.members[0].entry.word_class if leaf.reading.members else "",
        "guessed": "yes" if leaf.reading.guessed else "no",
        "relation": leaf.relation,
        "modified": "yes" if is_modified else "no",
        "phrase": served.relation.partition(":")[0],
    }


def _describe(
    leaf: Leaf, context: dict[str, str], split: bool, morphology: Morphology, conventions: Conventions
) -> list[_Description]:
    reading, model = leaf.reading, morphology.model
    pieces = split_word(leaf.form, reading, morphology, conventions.cuts, context) if split else []
    if not pieces:
        own = {"form": leaf.form, "lemma": reading.lemma, "upos": leaf.upos}
        return [_changed(reading.labels, reading.features | context | own, conventions)]
    described = []
    for piece in pieces:
        own = {"upos": "X", **model.features_of(piece.labels), **context}
        own |= {"form": model.script.from_sounds(piece.sounds), "lemma": piece.lemma}
        if piece.split:
            own["upos"], own["relation"] = piece.split.split()
        elif leaf.upos != reading.upos:  # The grammar has retagged the word.
            own["upos"] = leaf.upos
        described.append(_changed(piece.labels, own, conventions))
    return described


def _changed(labels: Sequence[str], given: Mapping[str, str], conventions: Conventions) -> _Description:
    properties = dict(given)
    if properties["upos"] in _TAGS_WITHOUT_FEATURES:
        properties = {name: value for name, value in given.items() if not name[0].isupper()}
    for condition, settings in conventions.changes:
        if condition.holds(labels, properties):
            properties = {name: value for name, value in (properties | settings).items() if value}
    feats = {name: properties[name] for name in sorted(properties, key=str.lower) if name[0].isupper()}
    relation = "root" if given["relation"] == "root" else properties["relation"]
    return _Description(given["form"], properties.get("lemma", "_"), properties["upos"], relation, feats)


def _keep_to_inventory(word: Word, conventions: Conventions) -> None:
    """A feature that the language's treebanks do not use is set apart, and an unknown subtype is left off."""
    if conventions.features is not None:
        permitted, feats = conventions.features.get(word.upos, frozenset()), word.feats
        if not permitted.issuperset(feats.items()):
            word.feats = {name: value for name, value in feats.items() if (name, value) in permitted}
            word.unlisted_feats = {name: value for name, value in feats.items() if name not in word.feats}
    if (subtypes := conventions.subtypes) is not None and any(":" in edge.relation for edge in word.enhanced):

        def known(relation: str) -> str:
            return relation if relation in subtypes else relation.partition(":")[0]

        word.relation = known(word.relation)
        word.enhanced = sorted({edge._replace(relation=known(edge.relation)) for edge in word.enhanced})
