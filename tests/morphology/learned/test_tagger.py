"""The tagger's inference against brute force, and the commands `segment` and `tag`."""

import json
import math
import random
import subprocess
import sys
from itertools import pairwise, product

import conllu
import pytest

from pattarai.morphology.learned.tagger import Tagger
from pattarai.morphology.learned.tagger.features import TokenFeatures

# படி is a noun after a determiner and a verb after a noun.
SENTENCES = [
    "இந்த/DET படி/NOUN ./PUNCT",
    "இந்த/DET மரம்/NOUN ./PUNCT",
    "இலையை/NOUN படி/VERB ./PUNCT",
    "மரத்தை/NOUN செய்/VERB ./PUNCT",
    "a-->b:1/X ./PUNCT",
]


def treebank(path, sentences):
    blocks = []
    for sentence in sentences:
        tokens = [token.split("/") for token in sentence.split()]
        blocks.append("".join(f"{n}\t{w}\t_\t{tag}" + "\t_" * 6 + "\n" for n, (w, tag) in enumerate(tokens, 1)))
    path.write_text("\n".join(blocks), "utf-8")
    return path


def records(result):
    assert result.exit_code == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.fixture
def root(folder):
    return folder.path.parent


@pytest.fixture
def gold(tmp_path):
    return treebank(tmp_path / "gold.conllu", SENTENCES * 5)


def test_tags_and_probabilities_match_brute_force(tiny):
    draw, tags, words = random.Random(0), ["A", "B", "C"], ["w", "x", "y", "z"]
    own, links = ([[draw.gauss(0, 1.5) for _ in tags] for _ in rows] for rows in (words, tags))
    weights = {f"word {word}": row for word, row in zip(words, own, strict=True)}
    tagger = Tagger(TokenFeatures(tiny, None, False), tags, weights, links)
    masses = {
        path: math.exp(sum(own[i][tag] for i, tag in enumerate(path)) + sum(links[a][b] for a, b in pairwise(path)))
        for path in product(range(len(tags)), repeat=len(words))
    }
    assert [tag.upos for tag in tagger.tag(words)] == [tags[tag] for tag in max(masses, key=masses.get)]
    for position, row in enumerate(tagger.surprisals(words)):
        shares = [sum(mass for path, mass in masses.items() if path[position] == tag) for tag in range(len(tags))]
        assert [math.exp(-row[tag]) for tag in tags] == pytest.approx([s / sum(masses.values()) for s in shares])
    assert tagger.tag([]) == []


def test_train_tag_and_evaluate(run, root, gold):
    assert "tag train" in run("tag", "-w", root, "படி").stderr
    assert run("tag", "-w", root, "train", gold).exit_code == 0
    found = records(run("tag", "-w", root, "--format", "json", "இந்த படி. இலையை படி."))
    assert [record["upos"] for record in found] == [["DET", "NOUN", "PUNCT"], ["NOUN", "VERB", "PUNCT"]]
    assert all(0.5 < chance <= 1 for record in found for chance in record["probabilities"])
    assert run("tag", "-w", root, "--lines", input="இந்த மரம்\n\nஇந்த\n").stdout == "இந்த/DET மரம்/NOUN\nஇந்த/DET\n"
    (sentence,) = conllu.parse(run("tag", "-w", root, "--format", "conllu", "இந்த படி.").stdout)
    assert (sentence[1]["upos"], sentence[1]["misc"]) == ("NOUN", {"SpaceAfter": "No"})
    wrong = treebank(root / "wrong.conllu", ["இந்த/DET படி/ADJ ./PUNCT"])
    (scores,) = records(run("tag", "evaluate", wrong, "-w", root, "--format", "json"))
    assert (scores["upos"], scores["upos_without_punctuation"]) == (66.7, 50.0)
    assert scores["errors"] == [{"gold": "ADJ", "found": "NOUN", "count": 1}]


@pytest.mark.parametrize(
    ("without", "kinds"), [("segments", {"best"}), ("transducer", {"stem"}), ("", {"best", "stem"})]
)
def test_features_can_be_left_out(run, root, gold, without, kinds):
    run("tag", "train", gold, "-w", root, *(["--without", without] if without else []))
    weights = json.loads((root / "models/tagger.json").read_text("utf-8"))["weights"]
    assert {name.split()[0] for name in weights} & {"best", "stem"} == kinds


def test_bad_treebanks_and_models_are_refused(run, root, gold):
    model, before = root / "model.json", gold.read_bytes()
    (root / "empty").write_text("")
    for arguments, message in [
        (["train", treebank(root / "untagged", ["மரம்/_"])], "no part of speech"),
        (["train", root / "empty"], "no sentences"),
        (["train", root / "missing"], "cannot read"),
        (["train", gold, "-o", gold], "would replace"),
        (["train", gold, "-o", root / "no" / "model"], "no file can be written"),
        (["-m", gold, "மரம்"], "not a tagger"),
    ]:
        result = run("tag", *arguments, "-w", root)
        assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
    assert gold.read_bytes() == before
    run("tag", "train", gold, "--without", "segments", "-o", model, "-w", root)
    model.write_text(json.dumps(json.loads(model.read_text("utf-8")) | {"tags": ["X"]}))
    assert "damaged" in run("tag", "-m", model, "-w", root, "மரம்").stderr


def test_the_built_in_workspace_is_not_written_to(run, gold, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for arguments in (["tag", "train", gold], ["segment", "train"], ["tag", "மரம்"]):
        result = run(*arguments)
        assert (result.exit_code, "-o " in result.stderr) == (2, True)


def test_segments_join_to_give_any_token(run, root):
    words = ["புலிகளை", "செய்த", "ாா்", "2024இல்", "Chennai", "!", "கல்அ", "மரம்" * 100]
    found = records(run("segment", "-w", root, "--format", "json", input="\n".join(words)))
    assert [record["word"] for record in found] == ["".join(record["segments"]) for record in found] == words
    assert all(len(record["segments"]) == len(record["labels"]) and all(record["segments"]) for record in found)
    assert (found[0]["segments"], found[0]["labels"]) == (["புலி", "கள", "ை"], ["stem", "suffix", "suffix"])


def test_a_workspace_learns_its_users_cuts(run, root):
    words = root / "words.txt"
    words.write_text("".join(f"un+{s}+ed\tprefix stem suffix\n{s}+ing\n{s}\n" for s in ["lock", "fold", "mask", "zip"]))
    assert run("segment", "train", words, "--order", "2,3", "-w", root).exit_code == 0
    assert run("segment", "-w", root, "unloading").stdout == "unloading\tun+load+ing\tprefix stem suffix\n"
    assert run("segment", "-w", root, "--lexicon", "எலிகள்").stdout == "எலிகள்\tஎலி+கள்\tstem suffix\n"
    assert records(run("segment", "evaluate", words, "-w", root, "--format", "json"))[0]["f1"] == 100


def test_training_on_the_words_of_a_text(run, root):
    (root / "text").write_text("எலிகள் இலைகள், எலிகள் புலிகள் அரசி.", "utf-8")
    assert "on 3 words" in run("segment", "train", "--text", root / "text", "-w", root).stderr
    assert "on 13 words" in run("segment", "train", "--text", root / "text", "--generate", 10, "-w", root).stderr


def test_the_segmenter_weighs_guesses_and_suggestions_when_asked(run, root):
    def first_lemmas():
        (word,) = records(run("analyse", "-w", root, "--format", "json", "குருவிகளை"))
        (suggestion,) = records(run("lexicon", "suggest", "-w", root, "--format", "json", input="குருவிகளை"))
        return word["analyses"][0]["lemma"], suggestion["lemma"]

    (root / "words").write_text("குருவிகளை\nஎலி+கள்+ஐ\n" * 3 + "குருவிகளை\n" * 20, "utf-8")
    run("segment", "train", root / "words", "-w", root)
    assert first_lemmas() == ("குருவி", "குருவி")
    (root / "pattarai.toml").write_text("format = 1\n[segmenter]\nguesser_weight = 10\n")
    assert first_lemmas() == ("குருவிகளை", "குருவிகளை")


def test_wrong_settings_are_reported_at_their_lines(run, root):
    (root / "pattarai.toml").write_text('format = 1\n[tagger]\nparser_weight = "yes"\n[segmenter]\nweight = 1\n')
    result = run("analyse", "-w", root, "மரம்")
    assert (result.exit_code, "toml:3" in result.stderr, "toml:5" in result.stderr) == (2, True, True)


def test_the_tagger_weighs_the_lattice_when_asked(run, workspace, tmp_path):
    def parsed_tag():
        return conllu.parse(run("parse", "-w", workspace.root, "--format", "conllu", "மலர்").stdout)[0][0]["upos"]

    other = "NOUN" if parsed_tag() == "VERB" else "VERB"
    (workspace.root / "pattarai.toml").write_text("format = 1\n[tagger]\nparser_weight = 20\n")
    assert "tag train" in run("parse", "-w", workspace.root, "மலர்").stderr
    gold = treebank(tmp_path / "gold.conllu", [f"மலர்/{other}", "ஆம்/INTJ"] * 20)
    assert run("tag", "train", gold, "--without", "segments", "-w", workspace.root).exit_code == 0
    assert parsed_tag() == other


def test_using_the_models_imports_no_numeric_library(run, root, gold):
    run("tag", "train", gold, "-w", root)
    for command in ("segment", "tag"):
        program = [sys.executable, "-X", "importtime", "-m", "pattarai.workbench.cli", command, "-w", root, "எலிகள்"]
        imported = subprocess.run(program, capture_output=True, encoding="utf-8", check=True).stderr
        assert "segmenter" in imported
        assert not any(name in imported for name in ("numpy", "scipy", "crfsuite"))
