"""An item's gold tree, for scoring, training and export."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ...core.errors import Place, SourceError, mistake
from ...core.formats.treebank import GoldSentence, read_sentence, read_treebank
from ...parser import Parse, Parser, Result, brackets
from ...parser.ranking.gold import GoldWord, aligned
from ..exchange import foreign_format
from ..exchange.treebanks import metadata_of
from ..format.accepted import SUITE_SUFFIX
from ..format.annotations import CONLLU, conllu_lines
from ..format.constituents import Node
from ..format.expectations import MOST_PARSES_SEARCHED, read_reading
from ..format.items import Item, Judgement
from ..running.sentence_checks import faults_in
from ..suite_folder import Bench
from .decisions import dependencies, tokens_of

NO_GOLD_HINT = "Queue sentences with `pattarai treebank add`, and choose their trees in the workbench (F3)."
_ABOUT_THE_TREE = ("tree", "has", "lacks", "subject", "reading", "argument")


class GoldItem(NamedTuple):
    item: Item
    sentence: GoldSentence


def read_gold(
    names: Sequence[Path], bench: Bench, parser: Parser, note: Callable[[str], None], *, partial: bool = False
) -> list[GoldItem]:
    """The gold trees of CoNLL-U files and suites, each of which must have some. See `gold_items` for the rest."""
    found: list[GoldItem] = []
    for name in names:
        if name.exists() and not name.is_dir() and not _is_suite(name, bench):
            own = [GoldItem(Item(sentence.text, place=sentence.place), sentence) for sentence in read_treebank(name)]
            if not own:
                raise mistake(Place(str(name)), "it has no sentences", "Give a treebank in CoNLL-U.")
        else:
            items = [item for suite in bench.load([str(name)]) for item in suite.items]
            if not (own := gold_items(parser, items, note, partial=partial)):
                raise mistake(Place(str(name)), "it has no gold trees", NO_GOLD_HINT)
        found += own
    return found


def _is_suite(file: Path, bench: Bench) -> bool:
    """A file of any other name is taken for CoNLL-U."""
    is_inside = file.resolve().is_relative_to(bench.folder.resolve())
    return foreign_format(file) != "conllu" and (is_inside or file.suffix == SUITE_SUFFIX or bool(foreign_format(file)))


def gold_items(
    parser: Parser, items: Iterable[Item], note: Callable[[str], None], *, partial: bool = False
) -> list[GoldItem]:
    """The items that have dependencies, or assert a whole tree, from which the grammar then gives the dependencies.

    With `partial`, any assertion about the tree will do, and the best tree that meets it counts as gold.
    `note` hears of the sentences that are left out.
    """
    found, without = [], 0
    for item in (item for item in items if not item.pairing):
        asserts = any(map(item.expected, _ABOUT_THE_TREE if partial else ["tree"]))
        if item.judgement is Judgement.UNGRAMMATICAL or not (asserts or item.expected(CONLLU)):
            without += 1
        elif item.expected(CONLLU):
            found.append(GoldItem(item, stored_sentence(item, parser)))
        elif parse := asserted_parse(item, result := parser.parse(item.text)):
            found.append(GoldItem(item, _sentence(item, [own.value for own in dependencies(result, parse)])))
        else:
            note(f"{item.place}: left out, since the grammar does not give the tree that it asserts")
    if without and found:
        note(f"left out {without:,} sentence{'s' * (without != 1)} with no gold tree")
    return found


def asserted_parse(item: Item, result: Result, within: int = MOST_PARSES_SEARCHED) -> Parse | None:
    """The best tree that meets the item's assertions, if it is among the first so many."""
    parses = islice(result.parses(), within if result.complete else 0)
    try:
        return next((parse for parse in parses if not faults_in(item, result, parse)), None)
    except ValueError:  # it names a word that the tokeniser cuts otherwise
        return None


def stored_sentence(item: Item, parser: Parser) -> GoldSentence:
    """The item's `conllu:` lines, which must still spell its sentence."""
    sentence = _sentence(item, item.expected(CONLLU))
    spellings = [item.text, " ".join(token.form for token in sentence.tokens)]
    if len({"".join(filter(str.isalnum, parser.morphology.model.script.normalise(text))) for text in spellings}) > 1:
        hint = "If the sentence has been changed, delete those lines and choose its tree again."
        raise mistake(item.place, "the words of the item's 'conllu:' lines are not those of its sentence", hint)
    return sentence


def _sentence(item: Item, values: list[str]) -> GoldSentence:
    lines = conllu_lines(values)
    given = {line[1:].partition("=")[0].strip() for line in lines if line.startswith("#")}
    lines[:0] = [f"# {name} = {value}" for name, value in metadata_of(item).items() if name not in given]
    try:
        sentence = read_sentence(item.place.file, [(item.place.line, line) for line in lines])
    except SourceError as error:
        raise mistake(item.place, f"in the item's 'conllu:' lines, {error.problems[0].message}") from None
    return sentence._replace(place=Place(item.place.file, item.place.line))


def gold_words(gold: GoldItem, result: Result) -> dict[int, GoldWord]:
    """The dependencies, with the roles and readings that the item asserts beside them."""
    words, tokens = aligned(gold.sentence.tokens, result), tokens_of(result)
    try:
        roles = [pair for value in gold.item.expected("tree") for pair in _roles(tokens.tree(value), words)]
        readings = [(tokens.position(word), own) for word, own in map(read_reading, gold.item.expected("reading"))]
    except ValueError:
        return words
    for position, role in roles:
        words[position] = words[position]._replace(role=role)
    for position, analysis in readings:
        if position in words and "|" in analysis:  # a whole analysis, and not just some labels
            words[position] = words[position]._replace(analysis=analysis)
    return words


def _roles(tree: Node, words: dict[int, GoldWord]) -> Iterator[tuple[int, str]]:
    """Each phrase's role, at its head word. A higher phrase comes later, since its role is the word's own."""
    for node in reversed(list(tree.walk())):
        inside = set(node.positions)
        heads = [at for at in inside if at in words and words[at].head not in inside]
        if node.role and len(heads) == 1 and words[heads[0]].head:
            yield heads[0], node.role


def gold_brackets(item: Item, parser: Parser) -> str:
    """The item's tree as `parse --format brackets` writes it. Words have labels if the grammar still gives the tree."""
    result = parser.parse(item.text)
    if parse := asserted_parse(item, result):
        return brackets(parse.tree)
    try:
        return tokens_of(result).tree(item.expected("tree")[0]).brackets()
    except ValueError as error:
        raise mistake(item.place, str(error), "Run `pattarai treebank update`, and choose its tree again.") from None
