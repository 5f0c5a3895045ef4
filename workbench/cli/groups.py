"""Commands that have subcommands."""

from collections import Counter
from contextlib import suppress

import click


class Group(click.Group):
    """A command with subcommands. It hands on a -w DIR that stands before one, and shows their summaries whole."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        at = 2 if args[:1] in (["-w"], ["--workspace"]) else int(args[0].startswith("--workspace=")) if args else 0
        if at and args[at:] and not args[at].startswith("-"):
            args = [args[at], *args[:at], *args[at + 1 :]]
        return super().parse_args(ctx, args)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if command and not isinstance(command, click.Group):
            _warn_of_repeated_options(command, rest)
        return name, command, rest

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        commands = {name: self.get_command(ctx, name) for name in self.list_commands(ctx)}
        with formatter.section("Commands"):
            formatter.write_dl([(name, found.get_short_help_str(200)) for name, found in commands.items() if found])


def _warn_of_repeated_options(command: click.Command, arguments: list[str]) -> None:
    """click keeps the last value of an option that takes only one, and says nothing."""
    with suppress(click.UsageError):  # the real parse reports it
        _, _, given = command.make_parser(click.Context(command)).parse_args(list(arguments))
        for option, count in Counter(given).items():
            if count > 1 and isinstance(option, click.Option) and not (option.multiple or option.is_flag):
                click.echo(f"pattarai: {option.opts[-1]} is given {count} times, and only the last counts", err=True)
