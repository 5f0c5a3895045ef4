"""Making expectations out of results: from a parse that a linguist has chosen, or from one that should come back."""

from dataclasses import replace

from ...core.errors import PattaraiError
from ...parser import Parse
from ..format.constituents import Node, escaped, node_of
from ..format.items import NOTHING, Expectation, Item, Judgement
from .outcomes import Outcome


def item_from_parse(text: str, parse: Parse, *, readings: bool = False) -> Item:
    """An item that asserts the parse's tree and subjects, and with `readings`, each word's analysis.

    A parse with diagnostics makes an ungrammatical item that asserts those. Change the rest with `dataclasses.replace`.
    """
    forms = [leaf.form for leaf in parse.leaves]
    if parse.diagnostics:
        found = [_diagnostic(diagnostic.code, diagnostic.positions, forms) for diagnostic in parse.diagnostics]
        return Item(text.strip(), judgement=Judgement.UNGRAMMATICAL, expectations=tuple(found))
    found = [_tree(node_of(parse.tree), forms), *(_subject(*subject[:2], forms) for subject in parse.subjects)]
    if readings:
        found += [_reading(leaf.position, leaf.reading.analysis, forms) for leaf in parse.leaves if leaf.positions]
    return Item(text.strip(), expectations=tuple(found))


def rejecting(outcome: Outcome) -> Item:
    """The item, asserting the accepted result wherever the present one differs, and no longer a known failure."""
    item, before, actual = outcome.item, outcome.before, outcome.actual
    if actual.faults:
        return replace(item, known=None)
    if not before or not outcome.changes or before.faults or item.known is not None:
        raise PattaraiError(f"{item.key} has no change to reject. To say what is wrong with it, edit the item.")
    if item.pairing:
        forms, gained = item.pairing.forms, [form for form in actual.forms if form not in before.forms]
        lost = [form for form in before.forms if form not in (*actual.forms, *forms)]
        pairing = item.pairing._replace(forms=(*forms, *lost), forbidden=(*item.pairing.forbidden, *gained))
        also = Expectation("also", ", ".join(reading for word in before.words for reading in word.readings))
        expectations = (also,) if also.value and not (lost or gained) else item.expectations
        return replace(item, pairing=pairing, expectations=expectations)
    words = [word.form for word in before.words]
    found = [Expectation("parses", str(before.count))] if before.count != actual.count else []
    if before.diagnostics != actual.diagnostics:
        found += [_diagnostic(code, positions, words) for code, positions in before.diagnostics]
    if before.count and before.tree:
        if before.brackets != actual.brackets:
            found.append(Expectation("tree", before.brackets))
        found += [
            _subject(at, subject, words) for at, subject in before.subjects if [at, subject] not in actual.subjects
        ]
        pairs = enumerate(zip(before.words, actual.words, strict=False), 1)
        found += [_reading(at, old.chosen, words) for at, (old, new) in pairs if old.chosen != new.chosen]
    replaced = {"within", *({"tree", "parses"} & {name for name, _ in found})}
    kept = [expectation for expectation in item.expectations if expectation.name not in replaced]
    return replace(item, expectations=tuple(dict.fromkeys(kept + found)))


def word_name(position: int, forms: list[str]) -> str:
    """How an expectation names a token."""
    form = forms[position - 1]
    return f"{position}={escaped(form)}" if forms.count(form) > 1 or form in (NOTHING, "..") else escaped(form)


def _tree(tree: Node, forms: list[str]) -> Expectation:
    def written(node: Node) -> str:
        if node.form:
            return word_name(node.position, forms)
        return f"({' '.join([node.name, *(written(child) for child in node.children if not child.is_punctuation)])})"

    return Expectation("tree", written(tree))


def _subject(predicate: int, subject: int | None, forms: list[str]) -> Expectation:
    return Expectation(
        "subject", f"{word_name(subject, forms) if subject else NOTHING} of {word_name(predicate, forms)}"
    )


def _reading(position: int, analysis: str, forms: list[str]) -> Expectation:
    return Expectation("reading", f"{word_name(position, forms)} = {analysis}")


def _diagnostic(code: str, positions: list[int], forms: list[str]) -> Expectation:
    return Expectation("diagnostic", " ".join([code, *(word_name(position, forms) for position in positions)]))
