"""Tagged sentences from CoNLL-U, and a tagger's accuracy on them."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ....core.errors import Place, mistake
from ....core.formats.treebank import read_treebank
from .tagger import Tagger


class TaggedSentence(NamedTuple):
    words: list[str]
    tags: list[str]


class TagScores(NamedTuple):
    tokens: int
    accuracy: float  # percentages
    without_punctuation: float
    confusions: list[tuple[str, str, int]]  # the right tag, the one given, and how often; commonest first


def read_tagged(path: Path) -> list[TaggedSentence]:
    """The written tokens. A multiword token has the tag of its first word."""
    found = []
    for sentence in read_treebank(path):
        if untagged := next((token for token in sentence.tokens if token.upos in (None, "", "_")), None):
            message = f"'{untagged.form}' in this sentence has no part of speech"
            raise mistake(sentence.place, message, "Fill in the fourth column, UPOS.")
        if sentence.tokens:
            found.append(TaggedSentence([t.form for t in sentence.tokens], [t.upos for t in sentence.tokens]))
    if not found:
        raise mistake(Place(str(path)), "the file has no sentences", "Give a treebank in CoNLL-U.")
    return found


def tag_scores(tagger: Tagger, sentences: Iterable[TaggedSentence]) -> TagScores:
    pairs = Counter(
        (right, given.upos) for words, tags in sentences for right, given in zip(tags, tagger.tag(words), strict=True)
    )

    def accuracy(left_out: str) -> float:
        kept = [(right == given, count) for (right, given), count in pairs.items() if right != left_out]
        return 100 * sum(count for same, count in kept if same) / max(sum(count for _, count in kept), 1)

    confusions = [(right, given, count) for (right, given), count in pairs.most_common() if right != given]
    return TagScores(pairs.total(), accuracy(""), accuracy("PUNCT"), confusions)
