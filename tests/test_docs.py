"""The examples in the README and in the pages on sentences are true, and the docs' links lead somewhere."""

import inspect
import os
import re
import runpy
import shlex
from importlib import import_module
from pathlib import Path

import pytest

from pattarai.parser import brackets

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"(?ms)^(?:Write `([^`]+)`:\n\n)?```(\w*)\n(.*?)^```$")
REPLACEMENT = re.compile(r"(?m)^In `([^`]+)`, replace every `([^`]+)` with `([^`]+)`")


def blocks(page):
    return BLOCK.findall((ROOT / page).read_text("utf-8"))


def follow(text, run):
    for path, language, block in BLOCK.findall(text):
        if path:
            Path(path).write_text(block, "utf-8")
        elif language == "python":
            exec(block, {})
        elif language == "console":
            for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
                program, *arguments = shlex.split(command)
                if program == "cd":
                    os.chdir(*arguments)
                else:
                    printed = run(*arguments).stdout
                    pattern = ".*".join(map(re.escape, shown.replace("...\n", "...").split("...")))
                    assert re.fullmatch(pattern, printed, re.DOTALL), printed


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/internals/architecture.md",
        "docs/guides/parsing.md",
        "docs/guides/scripts.md",
        "docs/guides/text.md",
        "docs/guides/treebanking.md",
        "docs/reference/python-api.md",
        "docs/tutorials/first-steps.md",
        "docs/tutorials/grammar.md",
    ],
)
def test_the_examples_run_as_shown(page, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first, *others = REPLACEMENT.split((ROOT / page).read_text("utf-8"))
    follow(first, run)
    for path, old, new, text in zip(*[iter(others)] * 4, strict=True):
        Path(path).write_text(Path(path).read_text("utf-8").replace(old, new), "utf-8")
        follow(text, run)


def test_the_notations_example_is_a_whole_grammar(parser_for):
    (text,) = [text for _, language, text in blocks("docs/reference/grammar-notation.md") if language == "grammar"]
    parser = parser_for(text.removeprefix("format 1\n"))
    assert parser.warnings == []
    tree = brackets(parser.parse("நேற்று அவன் வந்தான்").best.tree)
    assert tree == "(S (VC (ADV:adverb 1=நேற்று) (V 3=வந்தான்)) (NC:subject (N 2=அவன்)))"


def test_every_link_leads_to_a_file_and_the_index_lists_every_page():
    pages = sorted((ROOT / "docs").glob("*/*.md"))
    index = ROOT / "docs" / "README.md"
    links = {
        page: {(page.parent / to).resolve() for to in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))}
        for page in (*ROOT.glob("*.md"), index, *pages)
    }
    assert [link for found in links.values() for link in found if not link.exists()] == []
    assert {page.resolve() for page in pages} <= links[index]


def test_the_api_reference_has_every_public_name_with_its_true_arguments():
    page = (ROOT / "docs/reference/python-api.md").read_text("utf-8")
    packages = runpy.run_path(str(ROOT / "scripts/record_release.py"))["PUBLIC_MODULES"].split()
    modules = [import_module(f"pattarai.{package}") for package in packages]
    public = {name: getattr(module, name) for module in modules for name in module.__all__}
    assert [name for name in public if not re.search(rf"`{name}[`(]", page)] == []
    for name, listed in re.findall(r"`(\w+)\(([\w, ]+)\)`", page):
        if name in public:
            assert set(listed.split(", ")) <= set(inspect.signature(public[name]).parameters), name
