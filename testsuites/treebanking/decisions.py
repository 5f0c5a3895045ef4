"""Turning a linguist's choice among trees into an item, and an item's decisions back into answers."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from ...parser import Claim, Parse, Result, discriminants, narrow, to_conllu
from ...parser.explaining.discriminants import best_claims
from ..format.annotations import CONLLU, DECISION, TREEBANK, Decision, State, conllu_values, read_decision, read_state
from ..format.expectations import Tokens
from ..format.items import Expectation, Item
from ..running.assertions import item_from_parse, word_name
from ..running.sentence_checks import faults_in

Answers = Mapping[Claim, bool]
# Treebanking gives these reasons to items that `test` would fail, and takes them away again. It leaves any other alone.
_UNPARSED, _OUTRANKED = "the grammar does not accept it yet", "the ranking puts another tree first"
_FROM_THE_TREE = ("tree", "subject", "reading", "diagnostic", CONLLU)


def state_of(item: Item) -> State | None:
    return next((read_state(value)[0] for value in item.expected(TREEBANK)), None)


def remark_of(item: Item) -> str:
    return next((read_state(value)[1] for value in item.expected(TREEBANK)), "")


def tokens_of(result: Result) -> Tokens:
    return Tokens([token.form for token in result.tokens], result.morphology.model.script.normalise)


def answers_of(item: Item, result: Result) -> dict[Claim, bool]:
    """The item's decisions. One about a word that the tokeniser now cuts otherwise is left out."""
    tokens, answers = tokens_of(result), {}
    for holds, first, last, *claimed in map(read_decision, item.expected(DECISION)):
        try:
            answers[Claim(tokens.position(first), tokens.position(last), *claimed)] = holds
        except ValueError:
            continue
    return answers


def narrowed(whole: Result, answers: Answers) -> Result:
    return narrow(whole, answers) if answers else whole


def is_decided(left: Result) -> bool:
    """Whether one tree is left, or only trees that no question tells apart."""
    return left.complete and (left.count == 1 or not discriminants(left))


def singling_out(left: Result, chosen: Result) -> dict[Claim, bool]:
    """A few answers that narrow these trees to the best of `chosen`. Each rules out as many as any answer can."""
    answers: dict[Claim, bool] = {}
    wanted = best_claims(chosen)
    while (total := left.count) > 1 and (questions := discriminants(left)):
        claim = min(questions, key=lambda q: (q.trees, 0) if q.claim in wanted else (total - q.trees, 1)).claim
        answers[claim] = claim in wanted
        left = narrow(left, {claim: answers[claim]})
    return answers


def queued(item: Item, whole: Result, why: str = "") -> Item:
    """The item in the queue. It keeps its decisions and any gold tree until it is decided again."""
    return _with_known(_with_state(item, State.QUEUED, why), whole)


def accepted(item: Item, whole: Result, answers: Answers, left: Result | None = None) -> Item:
    """The item with the best tree that the answers leave as its gold tree. `left` is the forest that they leave.

    Where several trees are left, the answers that choosing the best one implies are recorded too.
    """
    left = left or narrowed(whole, answers)
    answers, parse = {**answers, **singling_out(left, left)}, left.best
    made = item_from_parse(item.text, parse)
    forms = [token.form for token in whole.tokens]
    readings = [
        Expectation("reading", f"{word_name(at, forms)} = {parse.leaves[at - 1].reading.analysis}")
        for at in sorted({claim.first for claim in answers if claim.analysis and not parse.diagnostics})
    ]
    own = [*made.expectations, *readings, *_decisions(answers, whole), *dependencies(whole, parse)]
    item = _with_fields(replace(item, judgement=made.judgement), (*_FROM_THE_TREE, DECISION), own)
    return _with_known(_with_state(item, State.ACCEPTED), whole)


def rejected(item: Item, whole: Result, answers: Answers, note: str) -> Item:
    """The item with no gold tree. It records how many trees were refused, so that `update` can tell of new ones."""
    item = _with_fields(replace(item, note=note or item.note), (*_FROM_THE_TREE, DECISION), _decisions(answers, whole))
    count = narrowed(whole, answers).count
    return _with_known(_with_state(item, State.REJECTED, f"of {count} tree{'s' * (count != 1)}"), whole)


def trees_rejected(item: Item) -> int | None:
    match = re.match(r"of ([0-9]{1,1000}) tree", remark_of(item))
    return int(match[1]) if match else None


def dependencies(result: Result, parse: Parse) -> list[Expectation]:
    values = conllu_values(to_conllu(result, "", parse))
    return [Expectation(CONLLU, value) for value in values if not value.startswith("#")]


def _decisions(answers: Answers, result: Result) -> list[Expectation]:
    forms = [token.form for token in result.tokens]
    return [
        Expectation(DECISION, str(Decision(holds, word_name(first, forms), word_name(last, forms), *claimed)))
        for (first, last, *claimed), holds in answers.items()
    ]


def _with_fields(item: Item, names: Iterable[str], fields: Iterable[Expectation]) -> Item:
    """The item with these fields in place of all that it had with these names."""
    replaced = set(names)
    return replace(item, expectations=(*(own for own in item.expectations if own.name not in replaced), *fields))


def _with_state(item: Item, state: State, remark: str = "") -> Item:
    others = (own for own in item.expectations if own.name != TREEBANK)
    return replace(item, expectations=(Expectation(TREEBANK, f"{state}, {remark}" if remark else str(state)), *others))


def _with_known(item: Item, whole: Result) -> Item:
    """A corpus always has sentences that the grammar gets wrong, and adding them must not make `test` fail."""
    if item.known not in (None, _UNPARSED, _OUTRANKED):
        return item
    if not item.judgement.mark and (whole.diagnostics or not whole.complete):
        return replace(item, known=_UNPARSED)
    try:
        return replace(item, known=_OUTRANKED if faults_in(item, whole, whole.best) else None)
    except ValueError:  # it names a word that the tokeniser now cuts otherwise
        return replace(item, known=_UNPARSED)
