"""A run that reuses results gives what a full run gives, and runs only what an edit can touch."""

import random
import re
from dataclasses import replace

import pytest

from pattarai.core import SourceError
from pattarai.testsuites.running import pool
from pattarai.workbench import Workspace

STATEMENT = re.compile(r"(?m)^(?:rule|error|preference|word|set) .*\n(?:[ \t].*\n)*")


@pytest.fixture
def ran(monkeypatch):
    """The texts of the items that were really run."""
    texts, observe = [], pool.observe
    monkeypatch.setattr(pool, "observe", lambda *given: texts.append(given[1].text) or observe(*given))
    return texts


def results(workspace, parser, names=(), **options):
    bench = workspace.bench()
    run = bench.run(parser, bench.load(names), jobs=1, keep=False, **options)
    return [(outcome.item, outcome.status, replace(outcome.actual, seconds=0, edges=0)) for outcome in run.outcomes]


def edit_syntax(root, choose):
    """Delete a statement, drop or negate one of its conditions, change a number in it, or move it."""
    path = choose.choice([path for path in sorted(root.glob("grammar/**/*.grammar")) if statements_of(path)])
    old, text = choose.choice(statements_of(path)), path.read_text("utf-8")
    conditions = re.findall(r", \w+!?=[\w|]+", old) or [""]
    edits = [
        text.replace(old, ""),
        text.replace(old, old.replace(choose.choice(conditions), "", 1)),
        text.replace(old, re.sub(r"(, \w+)=(?!\?)", r"\1!=", old, count=1)),
        text.replace(old, re.sub(r"\d+\.\d+", f"{choose.uniform(0, 3):.1f}", old)),
        text.replace(old, "") + old,
    ]
    return path, choose.choice([edited for edited in edits if edited != text])


def statements_of(path):
    return STATEMENT.findall(path.read_text("utf-8"))


def edit_lexicon(root, choose):
    """Add a word of the suites, or a part of one, as a noun."""
    words = re.findall(r"[\u0b80-\u0d7f]{3,}", " ".join(p.read_text("utf-8") for p in sorted(root.rglob("*.suite"))))
    path, word = root / "morphology/lexicon/added.tsv", choose.choice(words)
    text = path.read_text("utf-8") if path.exists() else "lemma\tclass\n"
    return path, f"{text}{choose.choice([word, word[:-2], word[2:]])}\tnoun\n"


def check_random_edits(workspace, edits, seed, names=()):
    choose, made = random.Random(seed), 0
    results(workspace, workspace.parser(), names, reuse=True)
    for edit in edits:
        path, text = edit(workspace.root, choose)
        before = path.read_text("utf-8") if path.exists() else ""
        path.write_text(text, "utf-8")
        try:
            parser = workspace.parser()
        except SourceError:
            path.write_text(before, "utf-8")
            continue
        assert results(workspace, parser, names, reuse=True) == results(workspace, parser, names), path
        made += 1
    return made


def test_after_random_edits_a_quick_run_equals_a_full_one(tmp_path):
    workspace = Workspace.create(tmp_path, "malayalam")
    assert check_random_edits(workspace, [edit_syntax, edit_syntax, edit_syntax, edit_lexicon] * 3, seed=1) >= 8


def test_only_what_an_edit_can_touch_is_run_again(workspace, run, ran):
    came, fell, voucher, tree = "அவன் வந்தான்.", "மரம் விழுந்தது.", "வவுச்சரைக் கொடு.", "மரம்+acc <=> மரத்தை, ..."
    (workspace.root / "testsuites/mine.suite").write_text("\n".join(["format 1", came, fell, voucher, tree]), "utf-8")

    def rerun(*options):
        ran.clear()
        assert run("test", "mine", "-w", workspace.root, *options).exit_code in (0, 1)
        return [*ran]

    assert rerun() == [came, fell, voucher, tree]
    assert rerun() == []
    assert len(rerun("--fresh")) == 4
    (workspace.root / "grammar/mine.grammar").write_text("format 1\npreference mine 0.1: subject[agr=3sgm]\n")
    assert came in (touched := rerun()) and fell not in touched and tree not in touched
    run("lexicon", "add", "வவுச்சர்", "--class", "noun", "-w", workspace.root)
    assert rerun() == [voucher]


def test_a_runs_hash_covers_the_trained_models(workspace, run):
    def grammar_hash():
        bench = workspace.bench()
        return bench.run(workspace.parser(), bench.load(["basics"]), [], keep=False).info.grammar

    hashes = [grammar_hash()]
    (workspace.root / "models").mkdir()
    (workspace.root / "pattarai.toml").write_text("format = 1\n[segmenter]\nguesser_weight = 0.5\n")
    for contents in ("one", "another"):
        (workspace.root / "models/segmenter.json").write_text(contents)  # It is read only when a word is guessed.
        hashes.append(grammar_hash())
    assert len(set(hashes)) == 3
