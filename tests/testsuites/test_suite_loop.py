"""Edit, test, accept, undo: through the library and the command line."""

import json
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from pattarai.core import PattaraiError
from pattarai.testsuites import Expectation, Item, WordMemo, compare_runs, item_from_parse, parse_item
from pattarai.testsuites.history import history
from pattarai.testsuites.running import worker

SUITE = "testsuites/basics.suite"


def test_breaking_a_rule_names_just_its_items_and_mending_it_passes(toy, run):
    assert run("test").exit_code == 0
    toy.break_objects()
    for _ in range(2):  # the last good result is carried over failing runs
        result = run("test")
        assert result.exit_code == 1
        assert [line for line in result.stdout.split("\n") if line.startswith("FAILED")] == [
            f"FAILED {SUITE}:10 [see] dogs see cats."
        ]
        assert "    - NC:object cats\n" in result.stdout
        assert "the syntax changed" in result.stdout
    toy.mend_objects()
    assert run("test").exit_code == 0


def test_the_manuals_walk_in_a_fresh_tamil_workspace(workspace, run):
    rules = workspace.folder("grammar") / "clauses" / "objects.grammar"
    original = rules.read_text("utf-8")
    rules.write_text(original.replace(":object", ":goal"), "utf-8")
    result = run("test", "basics", "-w", workspace.root)
    assert (result.exit_code, result.stdout.count("FAILED")) == (1, 1)
    assert "- NC:object புத்தகத்தைப்\n    + NC:goal புத்தகத்தைப்" in result.stdout
    rules.write_text(original, "utf-8")
    assert run("test", "basics", "-w", workspace.root).exit_code == 0


def test_a_lost_word_is_blamed_on_the_morphology(toy):
    toy.bench.accept(toy.run(keep=False).outcomes)
    toy.replace("morphology/lexicon/words.tsv", "see,verb\n", "")
    outcome = toy.outcomes()["see"]
    assert (outcome.status, outcome.cause) == ("failed", "morphology")
    assert "- reading of see: see|+verb|+pl" in outcome.changes


def test_a_change_fails_until_it_is_accepted_and_again_once_that_is_undone(toy, run):
    suite = toy.read(SUITE)
    assert run("accept").exit_code == 0
    toy.rename_possessors()
    outcome = toy.outcomes()["chain"]
    assert outcome.status == "changed"
    assert {node.name for node in outcome.difference.missing} == {"NC:possessor"}
    assert {node.name for node in outcome.difference.extra} == {"NC:owner"}
    assert run("accept", "--id", "see").exit_code == run("accept", "--dry-run").exit_code == 0
    assert run("test").exit_code == 1
    assert run("accept", "--status", "changed").exit_code == 0
    assert run("test").exit_code == 0
    assert run("accept", "--undo").stdout == "undone: accept basics:chain\n"
    assert run("test").exit_code == 1
    assert toy.read(SUITE) == suite


def test_an_accepted_failure_is_known_and_then_fixed(toy, run):
    suite = toy.read(SUITE)
    toy.break_objects()
    run("accept", "--reason", "no objects yet")
    assert toy.read(SUITE) == suite.replace("cats))\n", "cats))\n    known: no objects yet\n")
    assert toy.news() == {"see": "known"}
    toy.mend_objects()
    assert toy.news() == {"see": "fixed"}
    assert (run("test").exit_code, run("test", "--strict").exit_code) == (0, 1)
    run("accept")
    assert (toy.news(), toy.read(SUITE)) == ({}, suite)


def test_a_bare_file_anywhere_is_a_suite_and_stays_bare(toy, run, tmp_path):
    (path := tmp_path / "mine.txt").write_text(text := "dogs bark\n*dog bark\ncats cats\n")
    assert run("test", path).exit_code == 1
    assert run("accept", path).exit_code == 0
    assert (list(toy.news(path).values()), path.read_text()) == (["known"], text)
    toy.bench.reject([outcome for outcome in toy.run(path).outcomes if outcome.faults])
    assert (list(toy.news(path).values()), path.read_text()) == (["failed"], text)


def test_a_rejected_change_fails_until_the_grammar_is_mended(toy, run):
    run("accept")
    toy.rename_possessors()
    assert run("accept", "--reject").exit_code == 0
    assert toy.news() == {"chain": "failed"}
    toy.replace("grammar/sentences.grammar", ":owner", ":possessor")
    assert toy.news() == {}


def test_undo_keeps_later_edits_or_refuses(toy):
    suite = toy.read(SUITE)
    toy.break_objects()
    toy.bench.accept(toy.run().outcomes, "why")
    toy.replace(SUITE, "known: why", "known: why not")
    with pytest.raises(PattaraiError, match="edited since"):
        toy.bench.undo()
    assert (toy.root / "testsuites/basics.accepted").exists()
    toy.write(SUITE, toy.read(SUITE).replace("why not", "why") + "cats bark\n")
    toy.bench.undo()
    assert toy.read(SUITE) == suite + "cats bark\n"
    assert not (toy.root / "testsuites/basics.accepted").exists()
    with pytest.raises(PattaraiError, match="nothing to undo"):
        toy.bench.undo()


def test_a_copy_of_a_workspace_undoes_its_own_files(toy, run, tmp_path):
    run("accept")
    copy = shutil.copytree(toy.root, tmp_path / "copy")
    assert run("accept", "--undo", "-w", copy).exit_code == 0
    assert [(root / "testsuites/basics.accepted").exists() for root in (toy.root, copy)] == [True, False]


def test_a_result_is_not_accepted_for_an_item_that_was_edited_meanwhile(toy):
    outcomes = toy.run().outcomes
    toy.replace(SUITE, "dogno catno", "catno")
    with pytest.raises(PattaraiError, match="has been changed"):
        toy.bench.accept(outcomes)


def test_editing_touches_only_the_lines_that_differ(toy):
    suite, items = toy.read(SUITE), {item.id: item for item in toy.bench.load()[0].items}
    toy.bench.edit(items["see"], replace(items["see"], gloss="g", tags=("clause", "verb")))
    toy.bench.edit(items["bark"], parse_item("cats bark.\n  subject: cats"))
    toy.bench.remove(items["chain"])
    assert toy.read(SUITE) == (
        suite.replace("tags: object", "tags: verb")
        .replace("cats))\n", "cats))\n    gloss: g\n")
        .replace("dogs bark.\n    subject: dogs", "cats bark.\n    subject: cats")
        .replace("[chain] dogno catno puppy barks.\n\n", "")
    )
    assert [toy.bench.undo() for _ in range(3)] == ["remove basics:chain", "edit basics:bark", "edit basics:see"]
    assert toy.read(SUITE) == suite


def test_an_item_from_a_chosen_parse_asserts_that_parse(toy):
    text = "dogno dogno puppy barks."
    items = [item_from_parse(text, parse, readings=True) for parse in toy.workspace.parser().parse(text).parses()]
    first, second = toy.bench.add("basics", items)
    assert (first.tags, first.suite) == ((), "basics")
    assert toy.news() == {second.id: "failed"}


def test_a_bare_file_gets_a_format_only_when_it_needs_one(toy):
    toy.write("testsuites/bare.txt", "# mine\n  [sic] dogs\n* dog bark\n")
    toy.bench.add("bare", [Item("cats bark")])
    assert toy.read("testsuites/bare.txt") == "# mine\n  [sic] dogs\n* dog bark\ncats bark\n"
    old = toy.bench.load(["bare"])[0].items
    new = toy.bench.edit(old[2], replace(old[2], expectations=(Expectation("subject", "cats"),)))
    assert toy.bench.load(["bare"])[0].items == [*old[:2], new]


def test_a_faulty_item_is_not_added(toy, run):
    result = run("suite", "add", "new", "dogs bark", "cats bark\n  subject: dogs")
    assert (result.exit_code, (toy.root / "testsuites/new.suite").exists()) == (2, False)
    assert run("suite", "add", "new", "--tree", "-t", "x", "dogs bark", "[b] *dog bark").exit_code == 0
    assert "tree: (S (NC:subject dogs) (VC bark))" in toy.read("testsuites/new.suite")
    assert toy.news("new") == {}


def test_filters(toy, run):
    def ids(*options):
        return [json.loads(line)["id"] for line in run("test", "--format", "json", *options).stdout.splitlines()]

    toy.break_objects()
    assert ids("--tag", "object,word") == ["see", "puppy+pl"]
    assert ids("--id", "basics:b*", "--id", "chain") == ["bark", "chain"]
    assert ids("--status", "failed") == ["see"]
    toy.mend_objects()
    assert ids("--last-failed") == ["see"]


@pytest.mark.parametrize(
    ("name", "text", "arguments", "message"),
    [
        ("testsuites/none.txt", "# nothing\n", [], "has no items"),
        (SUITE, "format 1\na\n  what: b\n", [], "basics.suite:3"),
        ("testsuites/basics.accepted", "format 1\n[see]\n<<<<<<< HEAD\n", [], "basics.accepted:3"),
        ("testsuites/basics.accepted", 'format 1\n[see]\n text: "x"\n count: "1"\n', [], "cannot be read"),
        ("testsuites/basics.accepted", "format 9\n", [], "newer"),
        ("grammar/more.grammar", "rule ->\n", [], "more.grammar:1"),
        ("x", "", ["basic"], "Did you mean 'basics'"),
        ("x", "", ["--tag", "objects"], "Did you mean 'object'"),
        ("x", "", ["-o", SUITE], "the command reads this file"),
        ("x", "", ["--against", "HEAD"], "not in a git repository"),
    ],
)
def test_bad_input_exits_with_2(toy, run, name, text, arguments, message):
    toy.write(name, text)
    result = run("test", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_the_built_in_suites_are_read_only(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for arguments in (["accept"], ["suite", "add", "basics", "a"]):
        result = run(*arguments)
        assert (result.exit_code, "read-only" in result.stderr) == (2, True)


def test_figures_by_phenomenon(toy):
    toy.write("testsuites/more.txt", "*cats bark\ncats cats\n")
    run = toy.run()
    assert (run.summary.coverage, run.summary.overgeneration, run.summary.most_parses) == (3 / 4, 1 / 2, 2)
    assert (run.by_tag["clause"].coverage, run.by_tag["clause"].ambiguity) == (1, 1.333)


def test_ambiguity_is_not_capped(toy):
    assert toy.faults("dogno " * 11 + "dog barks\n  parses: 1") == ["parses: expected 1, found 58,786"]


def test_diff_sorts_the_differences(toy, run):
    run("test", "--name", "start")
    toy.break_objects()
    toy.replace("grammar/sentences.grammar", "possessor ^NC", "possessor ^N")
    run("test")

    def shifts(*runs):
        records = map(json.loads, run("diff", *runs, "--format", "json").stdout.splitlines())
        return {record["id"]: record for record in records if record["kinds"] != ["slower"]}

    found = shifts()
    assert set(found) == {"see", "chain"}
    assert found["see"]["kinds"][:2] == ["broke", "lost"]
    assert (found["chain"]["counts"], len(found["chain"]["parses_lost"])) == ([2, 1], 2)
    assert {"best-changed", "less-ambiguous"} <= set(found["chain"]["kinds"])
    assert shifts("2", "start")["see"]["kinds"][:2] == ["fixed", "gained"]
    assert "coverage 100.0% → 66.7%" in run("diff").stdout
    assert [run("diff", *runs, "--exit-code").exit_code for runs in (["1", "1"], ["1", "2"], ["7"])] == [0, 1, 2]


def test_only_a_marked_loss_of_speed_with_a_cause_counts(toy):
    run = toy.run()

    def costing(*costs):
        pairs = zip(run.outcomes, costs, strict=False)
        return run.with_outcomes([replace(o, actual=replace(o.actual, seconds=s, edges=e)) for o, (s, e) in pairs])

    earlier = costing((0.001, 10), (0.1, 10), (0.1, 10), (0.1, 10))
    later = costing((0.005, 50), (0.15, 50), (0.3, 50), (0.3, 10))
    comparison = compare_runs(earlier, replace(later, info=later.info._replace(morphology="with one more word")))
    assert [(shift.outcome.item.id, shift.kinds) for shift in comparison.shifts] == [("chain", ["slower"])]


def test_history_keeps_summaries_and_named_runs_and_passes_over_damage(toy, run, monkeypatch):
    monkeypatch.setattr(history, "RUNS_KEPT_WHOLE", 2)
    runs = [toy.run(name=name) for name in ("kept", "", "", "")]
    assert toy.bench.history.load("kept") == runs[0]
    with pytest.raises(PattaraiError, match="only the summary"):
        toy.bench.history.load(2)
    toy.write(".pattarai/runs/00004.jsonl.gz", "damaged")
    toy.break_objects()
    assert "the syntax changed" in run("test").stdout
    assert [json.loads(line)["number"] for line in run("history", "--format", "json").stdout.splitlines()] == [
        1,
        2,
        3,
        5,
    ]


def test_a_run_that_cannot_be_kept_is_still_reported(toy, run):
    toy.write(".pattarai", "a file in the way")
    result = run("test")
    assert (result.exit_code, "not kept" in result.stderr) == (0, True)


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_against_a_revision_of_a_repository_above_the_workspace(toy, run):
    for arguments in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=a", "-c", "user.email=a@example.org", "commit", "-m", "a"],
    ):
        subprocess.run(["git", *arguments], cwd=toy.root.parent, check=True, capture_output=True)
    assert run("test", "--against", "HEAD").exit_code == 0
    toy.rename_possessors()
    run("accept")
    result = run("test", "--against", "HEAD")
    assert (result.exit_code, result.stdout.count("CHANGED"), "+ NC:owner" in result.stdout) == (1, 1, True)
    assert run("test", "--against=--all").exit_code == 2
    status = subprocess.run(["git", "status", "--porcelain"], capture_output=True, text=True).stdout
    assert ".pattarai" not in status


HOSTILE = 'format 1\n[a<b] <script>&"\x1b[31m [red]\n  tags: <i>\n  gloss: <b>\n[k] cats cats\n  known: <u>\n'


def test_junit(toy, run):
    toy.write("testsuites/odd.suite", HOSTILE)
    assert run("test", "-o", "report.xml").exit_code == 1
    root = ElementTree.parse("report.xml").getroot()
    assert [root.get(name) for name in ("tests", "failures", "errors", "skipped")] == ["7", "1", "0", "1"]
    assert root.find(".//testcase[@name='a<b']/failure").text.startswith('<script>&"␛')


def test_the_web_page_stands_alone_and_keeps_text_as_text(toy, run):
    toy.write("testsuites/odd.suite", HOSTILE)
    run("test")
    toy.break_objects()
    assert run("test", "--format", "html", "-o", "report.html").exit_code == 1
    page = toy.read("report.html")
    assert all(part in page for part in ("2 failed of 7 items", "&lt;script&gt;", "<polyline", "- NC:object cats"))
    assert not any(part in page for part in ("<script", "<i>", "<u>", " src=", "<link", "\x1b"))
    assert "Expected" in page or not shutil.which("dot")


def test_rule_coverage(toy, run):
    def rules(*options):
        records = map(json.loads, run("suite", "rules", "--format", "json", *options).stdout.splitlines())
        return {(record["kind"], record["name"]): record["items"] for record in records}

    assert list(rules()) == [("spelling", "rule 2")]
    assert {("phrase", "transitive"), ("morph", "genitive")} < set(rules("--id", "bark"))
    assert rules("--uses", "transitive") == {("phrase", "transitive"): ["basics:see"]}
    assert rules("--uses", "joins.foma:1") == {("spelling", "rule 1"): ["basics:puppy+pl"]}
    assert run("suite", "rules", "--uses", "transitiv").exit_code == 2


@pytest.mark.parametrize(
    ("pattern", "ids"),
    [
        ("NC:object", ["see"]),
        ("S < (NC << *:possessor)", ["chain"]),
        ("VC << bark", ["bark", "number"]),
        ("S !< /object/ << dogs", ["bark"]),
        ("NC $. VC << puppy", ["chain"]),
        ("cats", ["see"]),
    ],
)
def test_tgrep(toy, run, pattern, ids):
    assert [
        json.loads(line)["id"] for line in run("suite", "search", pattern, "--format", "json").stdout.splitlines()
    ] == ids


@pytest.mark.parametrize("pattern", ["NC < (", "/(/", "@missing", "", "NC <<< S"])
def test_a_bad_pattern_is_a_clear_error(toy, run, pattern):
    result = run("suite", "search", pattern)
    assert (result.exit_code, "not a tgrep pattern" in result.stderr) == (2, True)


def test_word_items_run_last_and_again_only_if_they_or_the_morphology_changed(toy, monkeypatch):
    memo, events, observe_word = WordMemo(), [], worker.observe_word
    monkeypatch.setattr(worker, "observe_word", lambda *given: events.append("word") or observe_word(*given))

    def rerun():
        events.clear()
        run = toy.run(memo=memo, after_sentences=lambda outcomes: events.append(len(outcomes)))
        return events, [outcome.item.id for outcome in run.outcomes if outcome.status == "failed"]

    toy.write("testsuites/a-first.suite", "format 1\ncat+pl <=> cats\n")
    assert rerun() == ([4, "word", "word"], [])
    toy.break_objects()
    assert rerun() == ([], ["see"])
    toy.replace("testsuites/a-first.suite", "cats", "catz")
    assert rerun() == ([4, "word"], ["cat+pl", "see"])
    toy.replace("morphology/spelling/joins.foma", "{y} -> {ie}", "{y} -> {i}")
    assert rerun() == ([4, "word", "word"], ["cat+pl", "see", "puppy+pl"])


def test_nothing_to_compare_or_to_reject_is_said_plainly(toy, run):
    run("test", "--id", "see"), run("test", "--id", "bark")
    assert "no item in common" in run("diff").stdout
    assert "no item has the status changed (5 passed)" in run("accept", "--reject").stderr
