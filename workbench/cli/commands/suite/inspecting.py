from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from .....core.errors import printable
from .....testsuites.measures.rule_coverage import RuleKind, RuleUsage, find_rules, rule_coverage
from .....testsuites.measures.tree_search import search_trees
from ....reports.figures import percent
from ....reports.text import item_title
from ...columns import aligned
from ...loading import find_workspace, note
from ...options import ScriptChoice, format_option, json_line, output, output_option, script_option, workspace_option
from ...suites import load_items, load_with_parser, selection_options


@click.command("list")
@selection_options
@format_option("text", "json")
@output_option
@workspace_option
def list_(
    names: Sequence[str],
    tags: Sequence[str],
    ids: Sequence[str],
    output_format: str,
    output_file: Path | None,
    folder: Path | None,
) -> None:
    """List items without running them."""
    from .....testsuites.exchange.cells import cells_of

    items = load_items(find_workspace(folder), names, tags, ids).items
    with output(output_file) as stream:
        for item in items:
            record = {"suite": item.suite, **cells_of(item), "tags": item.tags, "known": item.known}
            stream.write(json_line(record) if output_format == "json" else item_title(item) + "\n")


@click.command("rules")
@selection_options
@click.option("--uses", "rule", metavar="RULE", help="List the items that use this rule: a name, FILE or FILE:LINE.")
@click.option(
    "--kind", "kinds", multiple=True, type=click.Choice([kind.value for kind in RuleKind]), help="Only these."
)
@click.option("--all", "every", is_flag=True, help="List the rules that are used too, with how many items use each.")
@format_option("text", "json")
@output_option
@script_option
@workspace_option
def rules(
    names: Sequence[str],
    tags: Sequence[str],
    ids: Sequence[str],
    rule: str | None,
    kinds: Sequence[str],
    every: bool,
    output_format: str,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """List the syntax and morphology rules that no item uses, or the items that use a rule."""
    selection, parser = load_with_parser(find_workspace(folder), names, tags, ids)
    uses = [use for use in rule_coverage(parser, selection.items) if not kinds or use.kind in kinds]
    listed = find_rules(uses, rule) if rule else [use for use in uses if every or not use.items]
    with output(output_file, ScriptChoice(script_name, parser.morphology)) as stream:
        if output_format == "json":
            stream.writelines(json_line(use.to_json()) for use in listed)
            return
        for use in listed:
            stream.write(f"{use.place} {use.kind} {use.name}: {_usage(use)}\n")
            if rule:
                stream.writelines(f"    {item_title(item)}\n" for item in use.items)
                stream.writelines(f"    (in a worse parse) {item_title(item)}\n" for item in use.others)
        if not rule:
            stream.write("\n" * bool(listed) + aligned(list(_totals(uses)), right=(1, 2, 3)))


def _usage(use: RuleUsage) -> str:
    if use.items:
        return f"used by {len(use.items):,}"
    return f"only in worse parses, of {len(use.others):,}" if use.others else "unused"


def _totals(uses: Sequence[RuleUsage]) -> Iterator[list[str]]:
    yield ["kind", "rules", "used", ""]
    for kind in RuleKind:
        if used := [bool(use.items) for use in uses if use.kind is kind]:
            yield [kind, f"{len(used):,}", f"{sum(used):,}", percent(sum(used) / len(used))]


@click.command("search")
@click.argument("pattern")
@selection_options
@click.option("-n", "most", type=click.IntRange(1, 10**6), default=1, metavar="K", help="Search the best K parses.")
@format_option("text", "json")
@output_option
@script_option
@workspace_option
def search(
    pattern: str,
    names: Sequence[str],
    tags: Sequence[str],
    ids: Sequence[str],
    most: int,
    output_format: str,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Search the items' trees with a tgrep PATTERN, such as 'NC:subject << ADJC'."""
    selection, parser = load_with_parser(find_workspace(folder), names, tags, ids)
    found: dict[str, int] = {}
    with output(output_file, ScriptChoice(script_name, parser.morphology)) as stream:
        for item, rank, node in search_trees(parser, selection.items, pattern, most):
            if output_format == "json":
                about = {"suite": item.suite, "id": item.id, "text": item.text, "rank": rank}
                stream.write(json_line(about | {"positions": node.positions, "tree": node.brackets()}))
            else:
                stream.write(f"{item_title(item)}\n" * (item.key not in found))
                stream.write(f"    {f'parse {rank}: ' * (most > 1)}{printable(node.brackets(), one_line=True)}\n")
            found[item.key] = found.get(item.key, 0) + 1
    note(f"matches: {sum(found.values()):,}; items with a match: {len(found):,}")
