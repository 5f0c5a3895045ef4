"""Trees as rows. Words come last on their lines, so the drawing holds however wide a terminal makes them."""

from collections.abc import Collection

from ....parser import Leaf, Parse, Parser, Phrase
from ....parser.output.text import branching, tree_lines
from ....testsuites import Node
from .rows import Row
from .styled_text import Span


def _hang(branches: str) -> str:
    """What begins the further lines of a wrapped row, so that the tree's branches run on unbroken."""
    return branches.replace("├─", "│ ").replace("└─", "  ") + "  "


def parse_rows(parse: Parse, parser: Parser) -> list[Row]:
    """Each row leads to the rule that built its node."""
    subjects, rows = {subject.subject for subject in parse.subjects}, []
    for branches, node in tree_lines(parse.tree):
        is_word, role = (
            isinstance(node, Leaf),
            Span(f" {node.role}", "subject" if _is_subject(node.role, parser) else "role"),
        )
        spans = [Span(branches, "line"), Span(node.label, "word" if is_word else "phrase"), *[role] * bool(node.role)]
        if isinstance(node, Leaf):
            spans += [Span(f" {node.position} ", "muted"), Span(node.form, "subject" * (node.position in subjects))]
            spans += [Span(" guess", "warn")] * node.reading.guessed
            about = "word rule"
        else:
            about = node.rule and f"rule {node.rule}"
        rows.append(Row(spans, node.place and parser.locate(node.place), node, about, _hang(branches)))
    return rows


def feature_rows(node: object) -> list[Row]:
    """The grammar's features of a word or a phrase, for the value of a row of `parse_rows`."""
    if not isinstance(node, Leaf | Phrase):
        return []
    spans = [span for name, value in node.features.items() for span in (Span(f"{name}=", "muted"), Span(f"{value} "))]
    return [Row([Span(f"{node.label} ", "phrase"), *(spans or [Span("has none", "muted")])])]


def _is_subject(role: str, parser: Parser) -> bool:
    return role in parser.grammar.subject_roles


def node_rows(tree: Node, marked: Collection[Node], mark: Span) -> list[Row]:
    """A suite's tree, as it is compared with another. The `marked` nodes get the sign `mark`, and its colour."""
    rows = []
    for branches, node in branching(tree, lambda node: node.children):
        ink = mark.ink if node in marked else ""
        spans = [mark if ink else Span("  "), Span(branches, "line")]
        spans += [Span(node.label, ink or ("word" if node.form else "phrase"))]
        spans += [Span(f" {node.role}", ink or "role")] * bool(node.role)
        if node.form:
            spans += [Span(f"{' ' * bool(node.name)}{node.position} ", "muted"), Span(node.form, ink)]
        rows.append(Row(spans, hang="  " + _hang(branches)))
    return rows
