"""Finding the command, and turning every way that it can end into a message and an exit status."""

import io
import os
import pkgutil
import sys
from importlib import import_module
from itertools import pairwise
from typing import NoReturn

import click

from ...core.compiled import is_running_compiled
from ...core.errors import PattaraiError, did_you_mean, printable
from ...core.overwriting import guarding_inputs
from ...core.processes import allow_deep_trees, collect_garbage_seldom
from . import commands
from .groups import Group
from .signals import end_on_signals

BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 2, 130, 141
_ALIASES = {"analyze": "analyse"}
_DEFAULT_COMMAND = "tui"
_ENGINE = "compiled" if is_running_compiled() else "plain Python"
# How --help lists the commands. A test checks that every command is here.
_TASKS = {
    "Workspaces": "tui init build upgrade",
    "Words": "analyse generate paradigm labels lexicon coverage",
    "Sentences": "parse explain draw",
    "Regression suites": "test accept suite history diff",
    "Finding a grammar's faults": "sample realise mutate ambiguity mine",
    "Treebanks and learning": "treebank evaluate train segment tag",
    "Tools for text": "spell repair search entities number transliterate",
    "Other programs": "serve export",
}


class _Commands(Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args[:1] == ["help"]:
            args = [*args[1:], "--help"]
        elif args and args[0].startswith("-"):
            # A workspace may have the name of a command, as in `-w mine`.
            words = {word for before, word in pairwise(["", *args]) if before not in ("-w", "--workspace")}
            if words.isdisjoint(["-h", "--help", "--version", *_ALIASES, *self.list_commands(ctx)]):
                args = [_DEFAULT_COMMAND, *args]
        return super().parse_args(ctx, args)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if not (self.get_command(ctx, args[0]) or ctx.resilient_parsing):
            ctx.fail(
                f"No such command '{printable(args[0])}'. {did_you_mean(args[0], self.list_commands(ctx))}".strip()
            )
        return super().resolve_command(ctx, args)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = _ALIASES.get(cmd_name, cmd_name)
        if name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        widest = max(map(len, self.list_commands(ctx)))
        for task, names in _TASKS.items():
            found = [(name, command) for name in names.split() if (command := self.get_command(ctx, name))]
            if rows := [(name.ljust(widest), command.get_short_help_str(200)) for name, command in found]:
                with formatter.section(task):
                    formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> object:
        # click would turn these two into status 1, which here means that a test failed.
        try:
            try:
                with guarding_inputs():
                    return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            _abandon_output()
            ctx.exit(CLOSED_PIPE)
        except KeyboardInterrupt:
            click.echo("pattarai: interrupted", err=True)
            ctx.exit(INTERRUPTED)
        except PattaraiError as error:
            click.echo(printable(str(error)), err=True)
            ctx.exit(BAD_INPUT)
        except OSError as error:
            where = f"{error.filename}: " if error.filename else ""
            click.echo(printable(f"pattarai: {where}{error.strerror or error}"), err=True)
            try:
                sys.stdout.flush()
            except OSError:
                _abandon_output()
            ctx.exit(BAD_INPUT)


def _abandon_output() -> None:
    """Send standard output nowhere. Python flushes it once more at exit, and that must not fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pattarai", message=f"%(prog)s, version %(version)s ({_ENGINE})")
@click.pass_context
def pattarai(ctx: click.Context) -> None:
    """A grammar-engineering workbench for Tamil.

    With no command, it opens the workbench. Input is the arguments, else a file, else standard input.
    Commands use the workspace of -w DIR, else the nearest one upwards, else the built-in grammar.

    Exit status: 0 done, 1 a test or check found something, 2 bad input, usage or grammar.
    """
    if ctx.invoked_subcommand is None:
        assert isinstance(ctx.command, click.Group)
        if default := ctx.command.get_command(ctx, _DEFAULT_COMMAND):
            # Making a context of its own lets the command read its environment variables.
            with default.make_context(_DEFAULT_COMMAND, [], ctx) as own:
                default.invoke(own)
        else:
            click.echo(ctx.get_help())


def main() -> NoReturn:
    if os.name == "posix" and sys.getfilesystemencoding() != "utf-8" and not all(map(str.isascii, sys.argv)):
        # Python has read the arguments by the locale, which cannot spell them.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", "-P", "-m", __package__, *sys.argv[1:]])
    if None in (sys.stdin, sys.stdout, sys.stderr):  # started with one of them closed
        for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
            setattr(sys, name, getattr(sys, name) or os.fdopen(os.open(os.devnull, os.O_RDWR), mode))
    if isinstance(unbuffered := getattr(sys.stdout, "buffer", None), io.FileIO):
        # Containers often set PYTHONUNBUFFERED, which costs a system call for each word. Commands flush when they must.
        sys.stdout = open(unbuffered.fileno(), "w", encoding="utf-8", closefd=False)  # noqa: SIM115
    end_on_signals(INTERRUPTED)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    collect_garbage_seldom()
    allow_deep_trees()
    try:
        pattarai.main(prog_name="pattarai")
    except OSError as error:  # from --help or --version, which are printed before any command is invoked
        _abandon_output()
        click.echo(f"pattarai: {error.strerror or error}", err=True)
        sys.exit(BAD_INPUT)
