"""The Hunt pane's list of tools, with the words that introduce each."""

from typing import NamedTuple


class Tool(NamedTuple):
    """`name` and `targets` name its two functions in `hunt_tools`, which is imported only when the pane is used."""

    name: str
    targets: str
    title: str
    placeholder: str
    about: str
    is_quick: bool = False  # It is run again whenever the grammar changes.


_SUITE_OR_FILE = "Type a file's path, or narrow the list"
TOOLS = [
    Tool("sample", "rule", "Rules", "Type to narrow the rules", "Sentences that the grammar makes.", True),
    Tool("realise", "sentence", "Sentences", "A sentence, then changes: 1=LEMMA 3+fut", "One tree's sentences.", True),
    Tool("mutate", "suite", "Suites", "Type to narrow the suites", "Near misses of good sentences that still parse."),
    Tool("ambiguity", "corpus", "Corpora, suites", _SUITE_OR_FILE, "The rules and readings that multiply the trees."),
    Tool("mine", "corpus", "Corpora, suites", _SUITE_OR_FILE, "What is most to blame for a corpus's failures."),
]
HOW = (
    "Choose a tool, and then what to aim it at. Enter on a sentence opens it in Parse. g keeps it in a suite as a "
    "good item, and s as a starred one, which fails until the grammar refuses it."
)
