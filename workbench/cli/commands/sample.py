from pathlib import Path

import click

from ....parser.generating.sampling.sampler import MOST_WORDS, Sampler
from ..loading import find_workspace, load_parser, note
from ..options import ScriptChoice, format_option, json_line, output, output_option, script_option, workspace_option


@click.command("sample")
@click.option("-n", "count", type=click.IntRange(1, 10**6), default=20, metavar="N", help="How many. Default: 20.")
@click.option("--seed", type=int, default=0, metavar="S", help="Another seed gives other sentences. Default: 0.")
@click.option(
    "--max-words",
    "most_words",
    type=click.IntRange(1, 40),
    default=MOST_WORDS,
    metavar="K",
    help=f"The most words in a sentence. Default: {MOST_WORDS}.",
)
@click.option("--rule", metavar="NAME", help="Give the shortest and most varied sentences that use this rule.")
@format_option("text", "json")
@output_option
@script_option
@workspace_option
def command(
    count: int,
    seed: int,
    most_words: int,
    rule: str | None,
    output_format: str,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Make random sentences from the grammar's rules and the lexicon's common words.

    Each parses back with no error, so a bad sentence here shows a fault in the grammar. The samples of an error rule
    are sentences that it finds fault with. --rule also takes a category of words, such as AUX.
    """
    parser = load_parser(folder)

    def examples() -> list[str]:
        from ....testsuites.format.items import good_sentences  # Few samples need the suites, which are slow to import.

        return good_sentences(item for suite in find_workspace(folder).bench().load() for item in suite.items)

    sampler, made = Sampler(parser, examples), 0
    with output(output_file, ScriptChoice(script_name, parser.morphology)) as stream:
        if rule is None:
            samples = sampler.sentences(count, seed, most_words)
        else:
            samples = iter(sampler.of_rule(rule, count, seed, most_words))
        for sample in samples:
            stream.write(json_line(sample.to_json()) if output_format == "json" else sample.text + "\n")
            made += 1
    if made < count:
        note(f"only {made:,} could be found with up to {most_words} words")
