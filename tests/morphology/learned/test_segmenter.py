"""The semi-Markov CRF against brute force, and what it learns from a transducer."""

import json
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import logsumexp

from pattarai.core import SourceError
from pattarai.morphology.learned.segmenter import Segmentation, Segmenter, default_segmenter
from pattarai.morphology.learned.segmenter.evaluation import border_scores
from pattarai.morphology.learned.segmenter.examples import read_examples
from pattarai.morphology.learned.segmenter.features import GROUPS, ORDERS, Design, Gazetteers
from pattarai.morphology.learned.segmenter.guesses import weigh_guesses
from pattarai.morphology.learned.segmenter.random_words import drawn_examples
from pattarai.morphology.learned.segmenter.reference import reference_of
from pattarai.morphology.learned.segmenter.segmentation import LABELS, is_well_formed
from pattarai.morphology.learned.segmenter.training import Objective, train_segmenter

L2 = 0.7


def cut(script, text, labels=""):
    pieces = tuple(map(script.to_sounds, text.split("+")))
    return Segmentation(pieces, tuple(labels.split() or ["stem", *["suffix"] * (len(pieces) - 1)]))


def every_segmentation(sounds):
    for count in range(len(sounds)):
        for borders in combinations(range(1, len(sounds)), count):
            pieces = tuple(sounds[start:end] for start, end in pairwise([0, *borders, len(sounds)]))
            for labels in filter(is_well_formed, product(LABELS, repeat=count + 1)):
                yield Segmentation(pieces, labels)


@pytest.fixture(scope="module")
def small_words(tiny):
    script = tiny.model.script
    return [
        cut(script, "எலி+ய்+ஐ"),
        cut(script, "இ+ல்+ஐ+ய்", "prefix stem suffix suffix"),
        cut(script, "அ+இ+ப+ட்+ஐ", "prefix prefix stem stem suffix"),
        cut(script, "படி"),
        cut(script, "ஈ"),
        cut(script, "எல்+இ+ல்+ஐ+ய்", "stem suffix stem suffix suffix"),
    ]


@pytest.mark.parametrize("order", ORDERS)
def test_partition_function_loss_and_best_path_match_brute_force(tiny, small_words, order):
    objective = Objective(Gazetteers(tiny), small_words, Design(order), L2)
    weights = np.random.default_rng(0).normal(size=len(objective.observed))
    segmenter, loss = objective.segmenter(weights), L2 / 2 * weights @ weights
    for example, partition in zip(small_words, objective.log_partitions(weights), strict=True):
        ways = list(every_segmentation(example.sounds))
        scores = {w: s for w, s in zip(ways, segmenter.scores(example.sounds, ways), strict=True) if s is not None}
        assert partition == pytest.approx(logsumexp(list(scores.values())))
        assert scores[segmenter.best(example.sounds)] == pytest.approx(max(scores.values()))
        assert len({way.pieces for way in scores}) == 2 ** (len(example.sounds) - 1)
        loss += partition - scores[example]
    assert objective(weights)[0] == pytest.approx(loss)


@pytest.mark.parametrize("order", ORDERS)
def test_gradient_matches_finite_differences_of_the_loss(tiny, small_words, order):
    objective = Objective(Gazetteers(tiny), small_words, Design(order), L2)
    weights = np.random.default_rng(1).normal(size=len(objective.observed))
    nudges = 1e-5 * np.eye(len(weights))
    slopes = [(objective(weights + nudge)[0] - objective(weights - nudge)[0]) / 2e-5 for nudge in nudges]
    assert objective(weights)[1] == pytest.approx(slopes, abs=1e-5)


def test_only_the_highest_order_sees_two_segments_back(tiny):
    # Both words end in "ddddd e e" with the same context; the segment before "ddddd" says how to cut "ee".
    words = [cut(tiny.model.script, text) for text in ("aaa+b+ddddd+ee", "aaa+c+ddddd+e+e")]
    learnt = [train_segmenter(tiny, words * 3, Design(order), l2=0.01) for order in ORDERS]
    assert [[found.best(word.sounds) for word in words] == words for found in learnt] == [False, False, True]


def test_each_group_adds_features(morphology):
    lists, examples = Gazetteers(morphology), [reference_of(morphology, word) for word in ["மரத்தில்", "எலியை"]] * 3
    choices = [GROUPS, *combinations(GROUPS, len(GROUPS) - 1)]
    whole, *parts = (len(Objective(lists, examples, Design(groups=groups), L2).observed) for groups in choices)
    assert whole > max(parts)


def test_it_cuts_words_whose_stems_it_never_saw(morphology):
    def is_held_out(entry):
        return sum(map(ord, entry.stem)) % 5 == 0

    training = drawn_examples(morphology, 700, lambda entry: not is_held_out(entry))
    test = drawn_examples(morphology, 150, is_held_out)
    assert {stem for word in training for stem in word.entries}.isdisjoint(s for word in test for s in word.entries)
    segmenter = train_segmenter(morphology, training, Design((0, 1)))
    assert border_scores((word, segmenter.best(word.sounds, word.entries)) for word in test).f1 > 75


@pytest.mark.parametrize(
    ("word", "morphs", "labels", "segments"),
    [
        ("வீடுகளில்", "வீடு+கள்+இல்", "stem suffix suffix", "வீடு கள ில்"),
        ("இக்குழி", "இக்+குழி", "prefix stem", "இக் குழி"),
        ("படித்த", "படி+த்த்+அ", "stem suffix suffix", "படி த்த"),
    ],
)
def test_the_transducers_cuts(morphology, word, morphs, labels, segments):
    found, script = reference_of(morphology, word), morphology.model.script
    assert ("+".join(found.morphs(script, word)), " ".join(found.labels)) == (morphs, labels)
    assert found.to_json(script, word)["segments"] == segments.split()


def test_border_scores_count_inner_borders_over_all_words(tiny):
    pairs = [("ab+c+d", "ab+cd"), ("abc", "a+bc"), ("a+b", "a+b"), ("a+b+c", "abc")]
    scores = border_scores((cut(tiny.model.script, right), cut(tiny.model.script, found)) for right, found in pairs)
    assert scores == pytest.approx((4, 200 / 3, 40, 50, 25))


def test_the_default_is_trained_once_for_each_build(folder):
    folder.append("lexicon/words.tsv", "புலி\tnoun\tneut\ttiger\n")
    morphology, heard = folder.load(), []
    first, again = (default_segmenter(morphology, heard.append) for _ in range(2))
    assert len(heard) == 1
    assert first.to_json() == again.to_json()
    assert again.segment("புலிகளை").morphs(morphology.model.script, "புலிகளை") == ["புலி", "கள்", "ஐ"]
    folder.append("lexicon/words.tsv", "கிளி\tnoun\tneut\tparrot\n")
    default_segmenter(folder.load(), heard.append)
    assert len(heard) == 2


@pytest.fixture(scope="module")
def segmenter(tiny):
    return train_segmenter(tiny, drawn_examples(tiny, 200))


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(st.sampled_from(["எலி", "கள", "கள்", "ை", "்", "ஐ", "த்த", "ஆன்", "ான்", "a", "1", "-"]), min_size=1))
def test_segments_spell_the_word(segmenter, parts):
    word = "".join(parts)
    record = segmenter.segment(word).to_json(segmenter.script, word)
    assert "".join(record["segments"]) == word
    assert all(morph["form"].isprintable() for morph in record["morphs"])
    assert is_well_formed(record["labels"])


def test_guesses_with_unlikely_cuts_gain_weight(tiny, segmenter):
    guesses = tiny.analyser.guesses("குருவிகளை", 99)
    weighed = weigh_guesses(tiny, segmenter, 1.0, "குருவிகளை", list(guesses))
    gains = {new.lemma: new.weight - old.weight for old, new in zip(guesses, weighed, strict=True)}
    assert gains["குருவி"] == 0 < gains["குருவிகளை"]


@pytest.mark.parametrize(
    "line",
    [
        "எலி+கள்+ஐ",
        "எலி கள ை",
        "எலிகளை\tஎலி+கள்+ஐ",
        "எலி+கள்+ஐ\tstem+suffix+suffix",
        "எலிகளை\tஎலி+கள+ை\tstem suffix suffix\r",
        '{"word": "எலிகளை", "segments": ["எலி", "கள", "ை"], "labels": ["stem", "suffix", "suffix"]}',
    ],
)
def test_ways_to_write_a_segmented_word(tiny, tmp_path, line):
    (tmp_path / "words").write_text(f"\ufeff# a comment\n\n{line}\n", "utf-8")
    assert read_examples(tmp_path / "words", tiny.model.script) == [cut(tiny.model.script, "எலி+கள்+ஐ")]


def test_every_wrong_line_is_reported(tiny, tmp_path):
    wrong = {
        "மரத்தை\tமரம்+ஐ": "the segments make",
        "ab\ta+b\tstem": "2 segments but 1 labels",
        "ab\ta+b\tstem ending": "no label 'ending'",
        "ab\ta+b\tsuffix stem": "no stem",
        "a\tb\tc\td": "three columns",
        '{"segments": "ab"}': "not a JSON record",
        '{"segments": ["a", ""]}': "empty",
        '{"segments": []}': "0 segments",
        "a" * 500: "more than",
    }
    (tmp_path / "words").write_text("\n".join(wrong), "utf-8")
    with pytest.raises(SourceError) as raised:
        read_examples(tmp_path / "words", tiny.model.script)
    for line, (problem, message) in enumerate(zip(raised.value.problems, wrong.values(), strict=True), 1):
        assert problem.place.line == line
        assert message in problem.message


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "newer"),
        ({"model": "tagger"}, "not a segmenter"),
        ({"order": [5, 6]}, "damaged"),
        ({"weights": {"a": float("nan")}}, "damaged"),
        ({"borders": {"a": [1.0]}}, "damaged"),
        ({"segments": {"a": ["infix"]}}, "damaged"),
        ({"segments": None}, "damaged"),
    ],
)
def test_a_stored_model_is_checked(tiny, small_words, tmp_path, change, message):
    segmenter, path = train_segmenter(tiny, small_words, iterations=3), tmp_path / "model.json"
    segmenter.save(path)
    assert Segmenter.load(path, tiny).to_json() == segmenter.to_json()
    path.write_text(json.dumps(json.loads(path.read_text("utf-8")) | change))
    with pytest.raises(SourceError, match=message):
        Segmenter.load(path, tiny)
