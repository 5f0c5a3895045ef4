"""Walking the arcs finds what libfoma finds, and what it leaves out would never have been a reading."""

import math

import pytest

from pattarai.morphology import Morphology
from pattarai.morphology.model import JOIN_PROBE
from pattarai.morphology.transducers.arcs import Arcs
from pattarai.morphology.transducers.layers import narrow_joins

WORDS = ["மரம்", "மரங்களில்", "வந்துகொண்டிருந்தான்", "சாலையோரம்", "வந்தானென்று", "குற்றமாயிருந்தால்", "காப்பிகீப்பி"]
WORDS += ["தோழியை", "அரசியை", "ழ்ழ்"]


@pytest.mark.parametrize("language", ["morphology", "tiny"])
def test_every_layer_gives_the_outputs_of_libfoma(language, request):
    morphology, compared = request.getfixturevalue(language), 0
    for stems in morphology.layers:
        arcs = Arcs(stems.network_file(), {}, {}, ())
        for word in WORDS if arcs.is_walkable else ():
            for sounds in (plain := morphology.model.script.to_sounds(word), plain + JOIN_PROBE):
                expected = list(dict.fromkeys(stems.network.up(sounds)))
                assert arcs.up(sounds, math.inf, True) == expected
                compared += len(expected)
    assert compared


def test_a_path_is_left_once_its_morphs_weigh_too_much(morphology):
    stems = next(stems for stems in morphology.layers if stems.kind == "lexicon")
    sounds = morphology.model.script.to_sounds("மரங்களில்")
    (output,) = stems.network.up(sounds)
    arcs = Arcs(stems.network_file(), {output[output.rindex("<") :]: 2.0}, {}, ())
    assert (arcs.up(sounds, 2.0, False), arcs.up(sounds, 1.9, False)) == ([output], [])


def test_narrowing_the_joins_for_a_corpus_changes_no_reading():
    whole, narrowed = Morphology.load(), Morphology.load()
    narrow_joins(narrowed.model, [stems for stems in narrowed.layers if stems.kind == "lexicon"])
    before, after = (
        [[(reading.analysis, reading.weight) for reading in morphology.analyse(word)] for word in WORDS]
        for morphology in (whole, narrowed)
    )
    assert after == before
    assert any(len(reading.members) > 1 for reading in narrowed.analyse("குற்றமாயிருந்தால்") + narrowed.analyse("காப்பிகீப்பி"))
