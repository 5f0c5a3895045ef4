"""Which ink each part of a line of the workspace's notations takes. A group's name is its ink."""

import re
from collections.abc import Iterator

_NUMBER = r"(?P<warn>@\s*-?[\w.-]+(?: [a-z][\w-]*(?<!because)(?<!error)\b)*)"
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_STATEMENTS = (
    "format|start|clause|subject|share|fragment|beam|feature|category|set|word|punctuation|rule|preference|relation"
    "|rare|frame|change|argument|link|finding"
)
_CONNECTIVES = "because|error|fix|rare|if|from|for|of|by distance|beyond"
_SUITE = [
    r"(?P<comment>^\s*#.*)",
    r"(?P<keyword>^format\b|^\s*[a-z]+:(?=\s|$))",
    r"(?P<word>^\[[^\]]*\]|\b[A-Z]{1,5}\b)",
    r"(?P<role>(?<=[A-Z ]):[a-z-]+|\+[\w-]+)",
    r"(?P<bad>(?:^|(?<=\] ))[*?]|~)",
    r"(?P<strong><=>|=>|<=)",
]
_NOTATIONS = {
    ".grammar": [
        r"(?P<comment>#.*)",
        f"(?P<text>{_QUOTED})",
        rf"(?P<keyword>^(?:{_STATEMENTS})\b|(?<![\w=|:-])(?:{_CONNECTIVES})(?= |:|$))",
        r"(?P<strong>(?<=^rule )[\w.-]+|(?<=^preference )[\w.-]+|->|\^)",
        r"(?P<word>\b[A-Z][A-Za-z]*\b(?!!?=))",
        r"(?P<role>:!?[a-z][\w-]*)",
        r"(?P<subject>\?[a-z]\w*)",
        _NUMBER,
    ],
    ".rules": [r"(?P<comment>#.*)", r"(?P<word>^[\w-]+(?=\s*=))", r"(?P<keyword>[=|>?*+])", _NUMBER],
    ".foma": [
        r"(?P<comment>(?:^|(?<=\s))#.*)",
        rf"(?P<text>{_QUOTED}|\{{[^}}]*\}})",
        r"(?P<keyword>^(?:define|regex)\b)",
        r"(?P<strong>@?->|\|\||\b_\b|;)",
        r"(?P<word>\b[A-Z]\w*)",
    ],
    ".toml": [
        r"(?P<comment>#.*)",
        r"(?P<keyword>^\s*\[[\w.\[\]-]+\]\s*$)",
        rf"(?P<word>(?:[\w-]+|{_QUOTED})(?=\s*=))",
        f"(?P<text>{_QUOTED}|'[^']*')",
        r"(?P<warn>\b(?:[0-9.]+|true|false)\b)",
    ],
    ".json": [rf"(?P<word>{_QUOTED}(?=\s*:))", f"(?P<text>{_QUOTED})", r"(?P<warn>\b(?:[0-9.]+|true|false|null)\b)"],
    ".suite": _SUITE,
    ".txt": _SUITE,
}
_PATTERNS = {suffix: re.compile("|".join(parts)) for suffix, parts in _NOTATIONS.items()}
_COLUMN_INKS = ("", "word", "text", "role", "keyword", "warn", "muted")


def highlights(suffix: str, line: str, number: int) -> Iterator[tuple[int, int, str]]:
    """The start, end and ink of each part. Lines are numbered from 0."""
    if suffix == ".tsv":
        for column, cell in enumerate(re.finditer(r"[^\t]*\t?", line)):
            ink = "keyword" if number == 0 else _COLUMN_INKS[column % len(_COLUMN_INKS)]
            yield *cell.span(), "comment" if line.startswith("#") else ink
    elif suffix in _PATTERNS:
        yield from ((*match.span(), match.lastgroup or "") for match in _PATTERNS[suffix].finditer(line))
