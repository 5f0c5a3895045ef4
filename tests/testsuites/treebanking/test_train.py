import json
import os
import sys

import pytest

from pattarai.parser.ranking import encoder
from pattarai.workbench.learned import Learned, switch_ranking

MODEL = "FacebookAI/xlm-roberta-base"
COMPOUNDS = [
    f"{first} {noun} பார்த்தான்." for first in ("பள்ளி", "கோயில்", "நூலகம்") for noun in ("கதவை", "சுவரை", "மணியை", "வாசலை")
]
SUBJECTS = [
    f"{first} {noun} பார்த்தான்." for first in ("அவன்", "மாணவன்", "தம்பி") for noun in ("கதவை", "சுவரை", "மணியை", "வாசலை")
]
UNSEEN = "பள்ளி படத்தை பார்த்தான்."


def tree(linguist, text=UNSEEN):
    return linguist.run("parse", "--format", "brackets", text).stdout


def test_training_is_measured_explained_overruled_and_turned_off(linguist, monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)  # which makes importing it an error
    linguist.treebank(COMPOUNDS, "modifier")
    assert ":subject" in tree(linguist)
    record = json.loads(linguist.run("train", "treebank", "--format", "json").stdout)
    held_out = record["held_out"]
    assert (held_out["sentences"], held_out["before"]["las"], held_out["after"]["las"]) == (3, 66.7, 100)
    assert [change["effect"] for change in record["changes"]] == ["fixed"] * len(COMPOUNDS)
    assert ":modifier" in tree(linguist)

    path = linguist.root / "models" / "ranking.weights"
    assert linguist.workspace.learned().files_in_use() == [path]
    lines = path.read_text("utf-8").splitlines()
    number = next(n for n, line in enumerate(lines, 1) if line.startswith("weight=compound was=0.3:"))
    explained = linguist.run("explain", UNSEEN).stdout.splitlines()
    assert any("weight=compound was=0.3" in line and f"ranking.weights:{number})" in line for line in explained)

    linguist.run("train", "--off")
    assert ":subject" in tree(linguist)
    lines[number - 1] = "weight=compound was=0.3: 40 keep"
    path.write_text("\n".join(lines), "utf-8")
    assert "before" in linguist.run("train", "treebank").stdout
    assert lines[number - 1] in path.read_text("utf-8").splitlines()
    assert (linguist.root / "pattarai.toml").read_text() == "format = 1  # mine\n\n[ranking]\nuse = true\n"


def test_with_nothing_to_learn_nothing_is_written(linguist):
    linguist.treebank(["கதவை பார்த்தான்."], "")
    assert "nothing to learn from" in linguist.run("train", "treebank").stderr
    assert "there is no trained ranking" in linguist.run("train", "--on").stderr
    assert not (linguist.root / "models").exists()


@pytest.mark.parametrize(
    "settings", ["[ranking]", "[ranking]\r\n[tagger]\r\n", "[ranking] # why\n# a note\nuse=false # so\n[tagger]\n"]
)
def test_the_switch_keeps_the_rest_of_the_settings(tmp_path, settings):
    (path := tmp_path / "pattarai.toml").write_bytes(f"format = 1\n{settings}".encode())
    switch_ranking(path, True)
    assert Learned.read(path, 1).ranks
    assert {line for line in settings.splitlines() if "use" not in line} < set(path.read_text().splitlines())


def test_without_the_extra_it_says_what_to_install(linguist, monkeypatch):
    linguist.treebank(COMPOUNDS[:1], "modifier")
    monkeypatch.setattr(encoder, "find_spec", lambda _: None)
    assert "pip install 'pattarai[encoder]'" in linguist.run("train", "treebank", "--encoder", MODEL).stderr
    (linguist.root / "models").mkdir()
    (linguist.root / "models" / "ranking.weights").write_text("format 1\nscale=encoder-head: 1\n")
    assert "pip install 'pattarai[encoder]'" in linguist.run("train", "--on").stderr


@pytest.mark.skipif(
    not os.environ.get("PATTARAI_TEST_ENCODER"), reason="needs the extra and the model; .ci/run has them"
)
def test_the_real_encoder_chooses_for_words_that_it_was_not_trained_on(linguist, tmp_path):
    linguist.treebank(COMPOUNDS, "modifier")
    linguist.treebank(SUBJECTS, "subject")
    assert "cannot be loaded" in linguist.run("train", "treebank", "--encoder", tmp_path).stderr
    record = json.loads(linguist.run("train", "treebank", "--encoder", MODEL, "--format", "json").stdout)
    assert record["held_out"]["after"]["las"] == 100 > record["held_out"]["before"]["las"]

    # With only the encoder's weights left, no weight on a lemma or a feature can be what tells the two kinds apart.
    path = linguist.root / "models" / "ranking.weights"
    scales = [line for line in path.read_text("utf-8").splitlines() if line.startswith("scale=encoder")]
    path.write_text("\n".join(["format 1", *scales]), "utf-8")
    assert ":modifier" in tree(linguist, "கல்லூரி கதவை பார்த்தான்.")
    assert ":subject" in tree(linguist, "சிறுவன் கதவை பார்த்தான்.")
    assert "scale=encoder-head for 1→" in linguist.run("explain", UNSEEN).stdout

    (linguist.root / "models" / "ranking.safetensors").write_bytes(b"damaged")
    assert "missing or damaged" in linguist.run("parse", UNSEEN).stderr
