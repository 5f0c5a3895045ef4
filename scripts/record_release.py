"""Record what a release promises: its public surface, and a small workspace with every kind of file that it stores.

Run `.venv/bin/python scripts/record_release.py NAME` on the released commit. It writes tests/releases/NAME/, which is
never edited afterwards, and tests/releases/test_promises.py holds all later code to it.
"""

import dataclasses
import dis
import enum
import inspect
import json
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import chdir
from importlib import import_module
from pathlib import Path
from typing import Any

import click
from click.testing import CliRunner

from pattarai.workbench import Workspace
from pattarai.workbench.cli.app import pattarai
from pattarai.workbench.tui.drafts import Draft, Drafts
from pattarai.workbench.web import create_app

PUBLIC_MODULES = (
    "core grammar morphology morphology.segmenter morphology.tagger parser testsuites "
    "workbench workbench.cli workbench.drawing workbench.web"
)
GOOD, BAD, NAMES = "அவன் நேற்று வந்தான்.", "அவன் வந்தாள்.", "ராமன் சென்னையில் இருந்தான்."
# Run inside the stored workspace, each with --format json.
JSON_COMMANDS = [
    ["ambiguity", "-i", "story.txt"],
    ["analyse", "வந்தான்", "இரண்டு"],
    ["coverage", "story.txt"],
    ["diff", "1", "2"],
    ["entities", NAMES],
    ["evaluate", "gold.conllu"],
    ["explain", GOOD, BAD, "வந்த வந்த அந்த"],
    ["generate", "வா+past+3sgm"],
    ["history"],
    ["labels", "past"],
    ["labels", "--classes"],
    ["lexicon", "find", "மரம்"],
    ["lexicon", "guess", "டிரோன்களை"],
    ["lexicon", "layers"],
    ["lexicon", "suggest", "story.txt"],
    ["mine", "-i", "faults.txt"],
    ["mutate", "-j", "1"],
    ["number", "232"],
    ["paradigm", "மரம்"],
    ["parse", GOOD, BAD],
    ["parse", "-i", "story.txt"],
    ["realise", GOOD],
    ["repair", "ெகாடுத்தான்"],
    ["sample", "-n", "1"],
    ["search", "வா", "story.txt"],
    ["segment", "வந்தான்"],
    ["segment", "evaluate", "--text", "story.txt"],
    ["spell", BAD],
    ["suite", "rules"],
    ["suite", "list"],
    ["suite", "search", "NC"],
    ["tag", GOOD],
    ["tag", "evaluate", "gold.conllu"],
    ["test"],
    ["train", "--dry-run", "gold.conllu"],
    ["treebank", "status"],
]
# The keys of these objects are data, such as words or the names of features, and not fields.
_KEYED_BY_DATA = {"features", "readings", "lemmas", "layers"}
_NEVER_UNPACKED = {"grammar.Grammar"}  # a compiled grammar is only handed to a parser
_LEXICON_ROWS = 150


def run(*arguments: str) -> str:
    result = CliRunner().invoke(pattarai, arguments, catch_exceptions=False)
    if result.exit_code not in (0, 1):
        raise RuntimeError(f"{arguments}: {result.stderr}")
    return result.stdout


def _signature(name: str, function: Any) -> Iterator[str]:
    """What a caller can rely on: each parameter's name, its position if it has one, and that it can be left out."""
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        yield f"{name} takes {parameter.name}"
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"{name} takes {parameter.name} at {position}"
    parameters = inspect.signature(function).parameters.values()
    needed = [p.name for p in parameters if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    yield f"{name} needs {' '.join(needed)}".strip()


def _class_facts(name: str, kind: type) -> Iterator[str]:
    ours = [base for base in kind.__mro__ if base.__module__.startswith("pattarai.")]
    yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:-1])
    if issubclass(kind, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in kind)
    elif issubclass(kind, tuple):
        if name not in _NEVER_UNPACKED:  # programs unpack the others, so not even a last field can be added to them
            yield f"{name} unpacks to {' '.join(kind._fields)}"
        yield from _signature(name, kind)
    elif any("__init__" in vars(base) for base in ours):
        yield from _signature(name, kind)
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for base in ours:
        steps = dis.get_instructions(base.__init__) if inspect.isfunction(base.__init__) else ()
        attributes = [step.argval for step in steps if step.opname == "STORE_ATTR"]
        for member in {*vars(base), *fields, *attributes}:
            if not member.startswith("_"):
                yield f"{name} has {member}"
                if inspect.isfunction(found := getattr(kind, member, None)) or inspect.ismethod(found):
                    yield from _signature(f"{name}.{member}", found)


def python_facts() -> Iterator[str]:
    for module_name in PUBLIC_MODULES.split():
        module = import_module(f"pattarai.{module_name}")
        for name in module.__all__:
            value, full_name = getattr(module, name), f"{module_name}.{name}"
            yield full_name
            if inspect.isclass(value):
                yield from _class_facts(full_name, value)
            elif callable(value):
                yield from _signature(full_name, value)


def command_facts(command: click.Command = pattarai, name: str = "pattarai") -> Iterator[str]:
    yield name
    arguments = [parameter for parameter in command.params if isinstance(parameter, click.Argument)]
    yield from (f"{name} takes argument {position}" for position in range(1, len(arguments) + 1))
    yield from (f"{name} takes any number of arguments" for argument in arguments if argument.nargs == -1)
    needed = [p.opts[-1] if p not in arguments else str(arguments.index(p) + 1) for p in command.params if p.required]
    yield f"{name} needs {' '.join(needed)}".strip()
    for option in (parameter for parameter in command.params if isinstance(parameter, click.Option)):
        for flag in (*option.opts, *option.secondary_opts):
            yield f"{name} {flag}{'' if option.is_flag else ' VALUE'}"
            yield from (f"{name} {flag} {choice}" for choice in getattr(option.type, "choices", ()))
            yield from [f"{name} {flag} can be repeated"] * option.multiple
    below = dict(getattr(command, "actions", {}))
    if isinstance(command, click.Group):
        context = click.Context(command)
        below |= {own: command.get_command(context, own) for own in command.list_commands(context)}
    for own, subcommand in below.items():
        yield from command_facts(subcommand, f"{name} {own}")


def _field_paths(value: Any, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            if not (key in _KEYED_BY_DATA and isinstance(inner, dict)):
                yield from _field_paths(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _field_paths(inner, path)


def json_facts(commands: list[list[str]]) -> Iterator[str]:
    """The fields that the commands print in the current folder."""
    for arguments in commands:
        name = " ".join(word for word in arguments[:2] if word.isascii() and word.isalpha())
        for line in run(*arguments, "--format", "json").splitlines():
            yield from _field_paths(json.loads(line), f"{name} prints ")


def route_facts() -> Iterator[str]:
    document = create_app(Workspace.open(".")).openapi()
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            yield f"{method.upper()} {path}"
            yield from (f"{method.upper()} {path} takes {given['name']}" for given in operation.get("parameters", ()))
    for name, schema in document["components"]["schemas"].items():
        yield from (f"schema {name} has {field}" for field in schema.get("properties", ()))
        if name.endswith("Request"):
            yield f"schema {name} needs {' '.join(schema.get('required', ()))}".strip()


def surface(commands: list[list[str]]) -> dict[str, list[str]]:
    """Every fact that a program may rely on, a line each. Call it inside a stored workspace."""
    facts = {
        "python": python_facts(),
        "commands": command_facts(),
        "json": json_facts(commands),
        "routes": route_facts(),
    }
    return {kind: sorted(set(found)) for kind, found in facts.items()}


def fill_workspace() -> None:
    """Make the current folder a workspace with the Tamil rules, a short lexicon, and a history of some work."""
    run("init", ".")
    for path in Path("morphology/lexicon").glob("*.tsv"):
        path.write_text("".join(path.read_text("utf-8").splitlines(True)[:_LEXICON_ROWS]), "utf-8")
    for path in Path("testsuites").iterdir():
        path.unlink()
    Path("story.txt").write_text(f"{GOOD}\n{NAMES}\nஅவள் டிரோன்களை வாங்கினாள். டிரோன்கள் டிரோனில் டிரோனை\n", "utf-8")
    Path("testsuites/bare.txt").write_text(f"{GOOD}\n*{BAD}\n", "utf-8")
    run("suite", "add", "mine", f"[came] {GOOD}", f"[clash] *{BAD}", "--tree", "--tag", "agreement")
    run("suite", "add", "mine", "மரம்+acc <=> மரத்தை, ...", "[voucher] வவுச்சர்+acc <=> வவுச்சரை, ...")
    run("test", "--name", "first")
    run("lexicon", "add", "வவுச்சர்", "--class", "noun", "--gloss", "voucher")
    run("test")
    run("accept")
    Path("faults.txt").write_text("".join(f"அவன் {word} வந்தாள்.\n" for word in ("நேற்று", "இன்று", "இங்கே")) + GOOD, "utf-8")
    run("treebank", "add", "story.txt")
    run("mutate", "--dismiss", "அவள் டிரோன்களை வாங்குவாள்.")
    run("suite", "add", "mine", "[undone] அவள் வந்தாள்.")
    run("parse", "-i", "story.txt", "-o", "gold.conllu")
    run("segment", "train", "--generate", "100", "--iterations", "10")
    run("tag", "train", "gold.conllu")
    run("train", "gold.conllu")
    base = Path("testsuites/bare.txt").read_text("utf-8")
    Drafts(Path()).keep(Draft("testsuites/bare.txt", f"{base}அவள் வந்தாள்.\n", base))


def _anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo | None:
    member.uid, member.gid, member.uname, member.gname, member.mtime = 0, 0, "", "", 0
    return None if member.name.endswith(".lock") else member


def record(name: str) -> None:
    target = Path(__file__).resolve().parents[1] / "tests" / "releases" / name
    target.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        fill_workspace()
        with tarfile.open(target / "workspace.tar.gz", "w:gz") as archive:
            archive.add(".", filter=_anonymous)
        recorded = {"run": JSON_COMMANDS, "facts": surface(JSON_COMMANDS)}
    (target / "surface.json").write_text(json.dumps(recorded, ensure_ascii=False, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    record(*sys.argv[1:])
