"""Commands that have subcommands."""

import click


class Group(click.Group):
    """It hands a -w DIR that stands before a subcommand on to it, and shows each one's summary whole."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        at = 2 if args[:1] in (["-w"], ["--workspace"]) else int(args[0].startswith("--workspace=")) if args else 0
        if at and args[at:] and not args[at].startswith("-"):
            args = [args[at], *args[:at], *args[at + 1 :]]
        return super().parse_args(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        commands = {name: self.get_command(ctx, name) for name in self.list_commands(ctx)}
        with formatter.section("Commands"):
            formatter.write_dl([(name, found.get_short_help_str(200)) for name, found in commands.items() if found])
