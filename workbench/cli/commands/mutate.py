from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from ....core.errors import PattaraiError, did_you_mean
from ....core.processes import cores
from ....parser import Parser, Result
from ....testsuites.format.items import good_sentences
from ....testsuites.measures.mutant_dismissals import Dismissals
from ....testsuites.measures.mutants import Brood, Mutator
from ....testsuites.measures.mutation_kinds import MutationKind, read_mutation_kinds
from ....testsuites.measures.mutation_report import MutantGroup, MutationReport
from ..batches import Workers, jobs_option
from ..columns import aligned
from ..loading import find_workspace, load_parser, note
from ..options import ScriptChoice, format_option, json_line, output, output_option, script_option, workspace_option
from ..suites import load_items, selection_options
from ..surveys import Survey, counted

_SENTENCES_PER_WORKER = 150  # For fewer, starting a process costs more than it saves.
_SHOWN = 3


@click.command("mutate")
@selection_options
@click.option("--change", "changes", multiple=True, metavar="NAME", help="Make only this kind of change.")
@click.option("--rule", "rules", multiple=True, metavar="NAME", help="List only the mutants that this rule lets in.")
@click.option(
    "-n", "most", type=click.IntRange(1), metavar="N", help=f"Show N of a group. Default: {_SHOWN}; in JSON, all."
)
@click.option("--seed", type=int, default=0, metavar="S", help="Choose other mutants of each sentence.")
@click.option(
    "--all", "thorough", is_flag=True, help="Make every mutant of each sentence, not just a few of each kind."
)
@click.option(
    "--dismiss",
    "dismissed",
    multiple=True,
    metavar="SENTENCE",
    help="Record that this mutant is a good sentence, and stop. 'all CHANGE by RULE' dismisses a whole group.",
)
@format_option("text", "json")
@jobs_option
@output_option
@script_option
@workspace_option
def command(
    names: tuple[str, ...],
    tags: list[str],
    ids: tuple[str, ...],
    changes: tuple[str, ...],
    rules: tuple[str, ...],
    most: int | None,
    seed: int,
    thorough: bool,
    dismissed: tuple[str, ...],
    output_format: str,
    jobs: int | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """List near misses of the suites' good sentences that still parse cleanly.

    They are grouped by the rule that let them in, likeliest faults first. The kinds of change are listed in
    testsuites/mutations.toml, and the mutants that were dismissed in testsuites/mutants.dismissed.
    """
    workspace, parser = find_workspace(folder), load_parser(folder)
    suites_folder, tokeniser = workspace.folder("testsuites"), parser.morphology.tokeniser
    script = ScriptChoice(script_name, parser.morphology, typed=bool(dismissed))
    if dismissed:
        workspace.require_writable()
        dismissals = Dismissals(suites_folder, tokeniser)
        count = dismissals.add([line if line.startswith("all ") else script.read(line) for line in dismissed])
        click.echo(f"{count} added to {dismissals.path}" + " (the rest were there already)" * (count < len(dismissed)))
        return
    kinds = read_mutation_kinds(suites_folder, parser.morphology.model)
    _check_names("kind of change", changes, {kind.name for kind in kinds})
    _check_names("rule", rules, {rule.name for rule in parser.grammar.rules})
    selection = load_items(workspace, names, tags, ids)
    if not (sources := good_sentences(selection.items)):
        raise PattaraiError("These suites have no good sentences to make near misses of.")
    report = MutationReport(Dismissals.beside(selection.bench, tokeniser, selection.suites))
    job = _Mutating([kind for kind in kinds if kind.name in changes or not changes], seed, thorough)
    workers = Workers(
        max(1, min(cores(), len(sources) // _SENTENCES_PER_WORKER)) if jobs is None else jobs, None, folder
    )
    with output(output_file, script) as stream:
        sentences = map(tokeniser.sentence, counted(sources, "sentences"))
        job.of_sentences(sentences, parser, workers, lambda record: report.add(Brood(*record)))
        if report.left_out:
            note(f"{report.left_out:,} of the good sentences do not parse cleanly themselves, and are left out")
        groups = report.groups(rules)
        if output_format == "json":
            stream.writelines(json_line(mutant.to_json()) for group in groups for mutant in group.mutants[:most])
        else:
            stream.writelines([f"{report.summary}\n", *_as_text(groups, most or _SHOWN, parser, script)])


@dataclass(frozen=True)
class _Mutating(Survey):
    kinds: list[MutationKind]
    seed: int
    thorough: bool

    def examiner(self, parser: Parser) -> Callable[[Result], Any]:
        return Mutator(parser, self.kinds, self.seed, self.thorough).brood


def _check_names(what: str, names: tuple[str, ...], known: set[str]) -> None:
    for name in (name for name in names if name not in known):
        raise PattaraiError(f"There is no {what} '{name}'. {did_you_mean(name, known)}".strip())


def _as_text(groups: list[MutantGroup], most: int, parser: Parser, script: ScriptChoice) -> Iterator[str]:
    places = {rule.name: f" ({rule.place.file}:{rule.place.line})" for rule in parser.grammar.rules}
    for rule, change, mutants in groups:
        yield f"\n{rule}{places.get(rule, '')} lets in {len(mutants):,} by {change}\n"
        yield aligned(script.show_rows([mutant.text, mutant.detail] for mutant in mutants[:most]), indent="  ")
