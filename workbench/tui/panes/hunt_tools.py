"""The Hunt pane's five tools: what each can be aimed at, and its results as rows. They run off the UI's thread."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple

from ....core.errors import PattaraiError
from ....core.files import read_lines
from ....core.formats.treebank import read_treebank
from ....morphology import Sentence
from ....parser import Parser, Result
from ....parser.generating.realising.changes import split_changes
from ....parser.generating.realising.realiser import Realiser
from ....parser.generating.sampling.sampler import BEST, NEEDED, POSSIBLE, Sampler
from ....testsuites.format.items import good_sentences
from ....testsuites.measures.ambiguity import Census, forks_of
from ....testsuites.measures.mining import Mine, evidence_of
from ....testsuites.measures.mutant_dismissals import Dismissals, group_line
from ....testsuites.measures.mutants import Mutator
from ....testsuites.measures.mutation_kinds import read_mutation_kinds
from ....testsuites.measures.mutation_report import MutationReport
from ...workspace import Workspace
from ..session import Session
from ..widgets.rows import Row, remark
from ..widgets.styled_text import Span

_SAMPLES, _REALISATIONS, _GROUPS, _PER_GROUP = 30, 30, 100, 12
_USES = {
    NEEDED: "It does not parse without this rule.",
    BEST: "Its best tree uses this rule.",
    POSSIBLE: "One of its worse trees uses this rule.",
}


class Find(NamedTuple):
    """The value of a row of results. `dismissal` is the line that would dismiss it, if it is a mutant or a group."""

    sentence: str
    details: Sequence[str] = ()
    dismissal: str = ""


class Request(NamedTuple):
    """`progress` is told how many sentences are done, and raises an error if the work is no longer wanted."""

    session: Session
    parser: Parser
    target: str
    seed: int
    progress: Callable[[int], None]


def sample_rows(request: Request) -> Iterator[Row]:
    sampler, rule = _sampler(request.parser, request.session.workspace), request.target
    samples = sampler.of_rule(rule, _SAMPLES, request.seed) if rule else sampler.sentences(_SAMPLES, request.seed)
    for text, rules, use in samples:
        yield _sentence_row(Find(text, [*([_USES[use]] if use else []), f"Made by: {' '.join(rules)}"]), indent="")


def realise_rows(request: Request) -> Iterator[Row]:
    sentence, changes = split_changes(request.target)
    # A lone lemma is too short to tell its romanisation by, so it is read after the sentence.
    read = request.session.lettering.read
    changes = [one._replace(lemma=one.lemma and read(f"{sentence} {one.lemma}").split()[-1]) for one in changes]
    found = Realiser(request.parser).of(request.parser.parse(read(sentence)), changes).best(_REALISATIONS)
    if not found:
        yield remark("No choice of endings gives a sentence with the same arguments and no error.", "warn")
    yield from (_sentence_row(Find(text, [f"Its tree weighs {weight:g}."]), indent="") for text, weight in found)


def mutate_rows(request: Request) -> Iterator[Row]:
    parser, bench = request.parser, request.session.workspace.bench()
    mutator = Mutator(parser, read_mutation_kinds(bench.folder, parser.morphology.model), request.seed)
    report = MutationReport(Dismissals.beside(bench, parser.morphology.tokeniser))
    for result in _results(request):
        report.add(mutator.brood(result))
    yield remark(report.summary)
    places = {rule.name: parser.locate(rule.place) for rule in parser.grammar.rules}
    for rule, change, mutants in report.groups()[:_GROUPS]:
        spans = [Span(rule, "phrase"), Span(f" lets in {len(mutants):,} by {change}", "heading")]
        yield from (Row(), Row(spans, places.get(rule), Find("", dismissal=group_line(change, rule))))
        for one in mutants[:_PER_GROUP]:
            details = [f"From: {one.source}", one.detail, f"Let in by: {' '.join(one.rules)}"]
            yield _sentence_row(Find(one.text, details, one.text))


def ambiguity_rows(request: Request) -> Iterator[Row]:
    census = Census()
    for result in _results(request):
        census.add(forks_of(result))
    yield remark(census.summary)
    for one in census.rivalries()[:_GROUPS]:
        fork, share = one.fork, f"{one.doublings / census.doublings:.1%} "
        figures = f" {fork.kind}, ×{one.factor:.1f} in {one.sentences:,}"
        find = Find(one.example, [f"At: {fork.words}", fork.first_tree, fork.second_tree])
        spans = [Span(share, "heading"), Span(f"{fork.first} / {fork.second}", "phrase"), Span(figures, "muted")]
        yield from (Row(), Row(spans, value=find), _sentence_row(find))


def mine_rows(request: Request) -> Iterator[Row]:
    mine = Mine()
    for result in _results(request):
        mine.add(evidence_of(result))
    yield remark(mine.summary)
    for one in mine.suspects()[:_GROUPS]:
        figures = f" {one.kind}, {one.failures:,} of {one.sentences:,} fail"
        spans = [Span(f"{one.suspicion:.2f} ", "heading"), Span(one.pattern, "phrase"), Span(figures, "muted")]
        yield from (Row(), Row(spans, value=Find(one.examples[0])))
        yield from (_sentence_row(Find(example, [f"It has the {one.kind} {one.pattern}."])) for example in one.examples)


def rule_targets(session: Session) -> Iterator[Row]:
    yield Row([Span("any sentence")], value="")
    for file, rules in groupby(session.parser.grammar.rules if session.parser else (), lambda rule: rule.place.file):
        yield remark(Path(file).stem)
        yield from (Row([Span(f" {rule.name}", "phrase")], value=rule.name) for rule in rules)


def sentence_targets(session: Session) -> Iterator[Row]:
    return (Row([Span(text)], value=text) for text in good_sentences(session.standing.items))


def suite_targets(session: Session) -> Iterator[Row]:
    yield Row([Span("all suites")], value="")
    names = (suite.name for suite in session.standing.suites if good_sentences(suite.items))
    yield from (Row([Span(name)], value=name) for name in names)


def corpus_targets(session: Session) -> Iterator[Row]:
    """The texts and treebanks that lie in the workspace's own folder or in corpora/, and then the suites."""
    root = session.workspace.root or Path.cwd()
    paths = (path for pattern in ("*.txt", "*.conllu") for at in (root, root / "corpora") for path in at.glob(pattern))
    yield from (Row([Span(path.name, "word")], value=str(path)) for path in sorted(islice(paths, _GROUPS)))
    yield from suite_targets(session)


@lru_cache(1)
def _sampler(parser: Parser, workspace: Workspace) -> Sampler:
    return Sampler(parser, lambda: good_sentences(item for suite in workspace.bench().load() for item in suite.items))


def _sentence_row(find: Find, indent: str = "  ") -> Row:
    return Row([Span(indent + find.sentence)], value=find, about="⏎ Parse", hang=indent + "  ")


def _results(request: Request) -> Iterator[Result]:
    for number, sentence in enumerate(_sentences(request), 1):
        if not (result := request.parser.parse(sentence)).limit:
            yield result
        request.progress(number)


def _sentences(request: Request) -> Iterable[Sentence]:
    """The target is a suite's name, or '' for all suites, or else the path of a corpus."""
    session, tokeniser = request.session, request.parser.morphology.tokeniser
    if suites := [suite for suite in session.standing.suites if request.target in ("", suite.name)]:
        return map(tokeniser.sentence, good_sentences(item for suite in suites for item in suite.items))
    if not request.target:
        raise PattaraiError("There is no suite here. Add a sentence to one from Parse, with ^s.")
    path = Path(request.target).expanduser()
    path = path if path.exists() or not session.workspace.root else session.workspace.root / path
    if path.suffix.lower() == ".conllu":
        return (tokeniser.sentence(sentence.text) for sentence in read_treebank(path))
    return tokeniser.sentences(read_lines(path))
