"""Signs that stand beside a sentence's words and are no part of its grammar: emoji, footnote marks and list labels."""

import re

_PICTOGRAPH = r"[\u231a\u231b\u23e9-\u23fa\u2600-\u27bf\u2b1b\u2b1c\u2b50\u2b55\U0001f000-\U0001faff]"
_PICTURE = rf"(?:{_PICTOGRAPH}|\S(?=\ufe0f))[\ufe0f\u20e3\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]*"
_FLAG = r"[\U0001f1e6-\U0001f1ff]{2}"
EMOJI = rf"{_FLAG}|{_PICTURE}(?:\u200d{_PICTURE})*"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
FOOTNOTE = rf"\[(?:\d{{1,3}}(?:[,–-]\d{{1,3}})*|[a-z]|\^[A-Za-z0-9_-]{{1,30}})\]|[{SUPERSCRIPTS}]+"
# What may begin an item of a list: a bullet, or a label with a dot or brackets. The item's text must follow.
LIST_MARK = re.compile(
    r"""\s*(?P<mark>(?P<bullet>[•◦▪▫■□●○‣⁃►▶➢➤→\uf0b7\uf0a7]|[-*+–](?=\s))
         | \((?P<bracketed>[^\s().]{1,4})\)
         | (?P<label>\d{1,3}(?:\.\d{1,2})*|[^\s().]{1,4})(?P<closer>\)|\.(?![\d.])))
        \s*(?=(?P<next>[^\s.,;:!?)][^\s.,;:!?]*))""",
    re.VERBOSE,
)
_LABEL = re.compile(r"\d{1,3}(?:\.\d{1,2})*[.)]|\(?[^\s().]{1,4}\)")
_ASIDE = re.compile(f"{EMOJI}|{FOOTNOTE}")


def is_aside(form: str) -> bool:
    """Whether a token is an emoji or a footnote mark."""
    return _ASIDE.fullmatch(form) is not None


def is_label(form: str) -> bool:
    """Whether a token can be nothing but the label of an item in a list. A letter with a dot may be an initial."""
    return form[-1] in ".)" and _LABEL.fullmatch(form) is not None
