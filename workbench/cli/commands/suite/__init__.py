"""The `suite` command and its subcommands."""

from ...groups import Group
from .exchanging import add, export, import_
from .inspecting import list_, rules, search

command = Group(
    "suite",
    commands=[add, export, import_, list_, rules, search],
    help="List, extend, import, export and search suites, and find the rules that they miss.",
)
