"""The `lexicon` command and its subcommands."""

from ...groups import Group
from .changing import add, guess, import_, remove
from .layers import layers
from .searching import find, suggest

command = Group(
    "lexicon",
    commands=[add, find, guess, import_, layers, remove, suggest],
    help="Add, find, import and suggest words.",
)
