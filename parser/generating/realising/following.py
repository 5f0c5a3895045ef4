"""The words that may have to follow a change, and the other endings that each of them could take.

Which endings agree is left to the parser. This only lists the possibilities, fewest changes first.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product

from ....grammar.model import Grammar
from ....morphology.model import Model
from .changes import Word, WordChanger
from .sameness import Tie

# The Universal Dependencies features in which one word can agree with another, or be governed by it.
_FOLLOWING_FEATURES = frozenset(["Case", "Person", "Number", "Gender", "Polite"])
_MOST_WORDS_CHANGED, _MOST_FOLLOWERS, _FARTHEST = 3, 6, 3
# Agreement and government run mostly along these relations, so the words that they reach are tried first.
_CLOSE_RELATIONS = frozenset(["nsubj", "obj", "iobj", "aux", "cop", "conj", "case", "nsubj:pass", "obl:agent"])


class Follower:
    def __init__(self, grammar: Grammar, model: Model, changer: WordChanger) -> None:
        """The labels that can replace each other are those that are values of one feature of the grammar."""
        self._changer = changer

        def follows(name: str) -> bool:
            given = {feature for feature, value in model.label(name).features.items() if value}
            return bool(given) and given <= _FOLLOWING_FEATURES and not model.label(name).hidden

        sets = (tuple(filter(follows, feature.values)) for feature in grammar.features)
        self._paradigms = [labels for labels in dict.fromkeys(sets) if len(labels) > 1]

    def versions(
        self, words: Sequence[Word], causes: Mapping[int, set[str]], ties: Iterable[Tie]
    ) -> Iterator[Iterator[tuple[Word, ...]]]:
        """The sentence's words with none of them changed, then with one changed, and so on.

        `causes` are the words that were changed or are at fault, each with the labels that must stay.
        """
        yield iter([tuple(words)])
        near = ((n, self._alternatives(words[n], causes.get(n, set()))) for n in _nearest(list(causes), list(ties)))
        options = dict([(index, found) for index, found in near if found][:_MOST_FOLLOWERS])
        for count in range(1, _MOST_WORDS_CHANGED + 1):
            yield (
                tuple(dict(zip(indexes, chosen, strict=True)).get(index, word) for index, word in enumerate(words))
                for indexes in combinations(options, count)
                for chosen in product(*(options[index] for index in indexes))
            )

    def _alternatives(self, word: Word, locked: set[str]) -> list[Word]:
        """The word with each other label of a set, and its other forms, since a case may have one for persons."""
        found = [other for other in self._changer.words(word.recipe) if other.form != word.form]
        for labels in self._paradigms:
            index = word.recipe.last_of(labels)
            if index is not None and word.recipe.endings[index].label not in locked:
                others = (label for label in labels if label != word.recipe.endings[index].label)
                found += (
                    one for label in others for one in self._changer.words(word.recipe.swapped(index, [label]))[:1]
                )
        return list({(one.form, one.reading.analysis): one for one in found}.values())


def _nearest(causes: list[int], ties: list[Tie]) -> list[int]:
    """The causes and the words around them, nearest first."""
    distances = dict.fromkeys(causes, 0)
    for _ in range(_FARTHEST):
        for head, relation, word in sorted(ties):
            step = 1 if relation in _CLOSE_RELATIONS else _FARTHEST
            for here, there in ((head, word), (word, head)):
                if there >= 0 and distances.get(here, _FARTHEST) + step < distances.get(there, _FARTHEST + 1):
                    distances[there] = distances[here] + step
    return sorted(distances, key=lambda index: (distances[index], index))
