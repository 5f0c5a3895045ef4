"""On generated grammars and sentences, the chart parser finds the same trees as NLTK's FeatureChartParser."""

import random
from itertools import product
from typing import NamedTuple

import pytest
from nltk.featstruct import TYPE
from nltk.grammar import FeatureGrammar
from nltk.parse import FeatureChartParser

from pattarai.parser import Leaf

FEATURES, VALUES, WORDS = "fg", "ab", "xyz"
PHRASES, TAGS = ["S", "A", "B"], ["N", "V"]
LONGEST = 4
REPEATS = {"": [1], "?": [0, 1], "+": range(1, LONGEST), "*": range(LONGEST)}


class Daughter(NamedTuple):
    category: str
    features: dict
    quantifier: str


class Rule(NamedTuple):
    mother: str
    features: dict
    daughters: list
    head: int


def random_rule(rng, mother):
    size = rng.choice([1, 2, 2, 2, 3])
    head, daughters = rng.randrange(size), []
    for position in range(size):
        # A head that could stand alone is of a lower category, so that no cycle arises.
        quantifier = "" if position == head else rng.choice(["", "", "", "?", "*", "+"])
        features = {name: rng.choice([*VALUES, "?p", "?p", "?q"]) for name in FEATURES if rng.random() < 0.35}
        daughters.append(Daughter(rng.choice(PHRASES + TAGS * 2), features, quantifier))
    if all(daughter.quantifier in ("?", "*") for n, daughter in enumerate(daughters) if n != head):
        daughters[head] = daughters[head]._replace(category=rng.choice(PHRASES[PHRASES.index(mother) + 1 :] + TAGS))
    bound = [value for daughter in daughters if not daughter.quantifier for value in daughter.features.values()]
    return Rule(
        mother, {name: rng.choice([*VALUES, *bound]) for name in FEATURES if rng.random() < 0.3}, daughters, head
    )


def symbol(category, features):
    return category + (f"[{', '.join(f'{name}={value}' for name, value in features.items())}]" if features else "")


def in_our_notation(rules, lexicon):
    lines = [f"feature {' '.join(FEATURES)}: {' '.join(VALUES)}"]
    lines += [f"word {symbol(tag, features)} if form={word}" for word, tag, features in lexicon]
    for number, (mother, features, daughters, head) in enumerate(rules):
        right = [
            f"{'^' * (n == head)}{symbol(*daughter[:2])}{daughter.quantifier}" for n, daughter in enumerate(daughters)
        ]
        lines.append(f"rule r{number}: {symbol(mother, features)} -> {' '.join(right)} @ 0.{number}")
    return "\n".join(lines)


def in_nltk_notation(rules, lexicon):
    """NLTK has no repetition and no head features, so both are written out."""
    lines = ["% start S", *(f"{symbol(tag, features)} -> '{word}'" for word, tag, features in lexicon)]
    for mother, features, daughters, head in rules:
        inherited = {name: f"?head{name}" for name in FEATURES} | daughters[head].features
        symbols = [symbol(d.category, inherited if n == head else d.features) for n, d in enumerate(daughters)]
        for times in product(*(REPEATS[daughter.quantifier] for daughter in daughters)):
            if sum(times) <= LONGEST:
                right = [text for text, repeats in zip(symbols, times, strict=True) for _ in range(repeats)]
                lines.append(f"{symbol(mother, inherited | features)} -> {' '.join(right)}")
    return "\n".join(dict.fromkeys(lines))


def our_shape(node):
    return (node.label, node.form) if isinstance(node, Leaf) else (node.label, *map(our_shape, node.children))


def nltk_shape(tree):
    return tree if isinstance(tree, str) else (tree.label()[TYPE], *map(nltk_shape, tree))


@pytest.mark.parametrize("batch", range(4))
def test_same_trees_as_nltk(parser_for, batch):
    rng, parsed, ambiguous = random.Random(batch), 0, 0
    for _ in range(10):
        rules = [random_rule(rng, mother) for mother in PHRASES * 2 + ["S"]]
        lexicon = [
            (word, tag, {name: rng.choice(VALUES) for name in FEATURES})
            for word in WORDS
            for tag in rng.sample(TAGS, rng.choice([1, 2]))
        ]
        ours = parser_for(in_our_notation(rules, lexicon))
        oracle = FeatureChartParser(FeatureGrammar.fromstring(in_nltk_notation(rules, lexicon)))
        for _ in range(6):
            words = rng.choices(WORDS, k=rng.randint(1, LONGEST))
            result = ours.parse(" ".join(words))
            parses = list(result.parses()) if result.complete else []
            trees = {our_shape(parse.tree) for parse in parses}
            assert trees == {nltk_shape(tree) for tree in oracle.parse(words)}, (in_our_notation(rules, lexicon), words)
            scores = [derivation.score for derivation in result.forest.derivations()]
            assert len(scores) == result.count
            assert scores == sorted(scores)
            parsed += bool(trees)
            ambiguous += len(trees) > 1
    assert parsed >= 10
    assert ambiguous >= 3
