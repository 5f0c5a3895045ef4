from xml.etree import ElementTree

import nltk
import pytest

from pattarai.morphology import lemma_paradigms
from pattarai.testsuites.format.constituents import node_of, read_brackets
from pattarai.workbench.drawing import Tree

GAPPED = "நேற்று இராமன் பாடினான்."


def rows(shown):
    """The text and the width of each cell. The HTML is read as XML, so every tag must be closed."""
    root = ElementTree.fromstring(shown._repr_html_())
    return [[("".join(cell.itertext()), int(cell.get("colspan", 1))) for cell in row] for row in root.iter("tr")]


def test_each_phrase_is_drawn_over_its_own_words(parser):
    table = rows(parser.parse(GAPPED))
    assert {sum(width for _, width in row) for row in table} == {4}
    assert table[0] == [("S", 4)]
    assert table[1] == [("", 1), ("", 1), ("VC", 1), ("", 1)]  # It passes over the subject, and is named at its end.
    assert table[2] == [("", 1), ("NC subject", 1), ("", 2)]
    assert [text for text, _ in table[4]] == ["நேற்று", "இராமன்", "பாடினான்", "."]


def test_errors_are_told_and_text_stays_text(parser):
    assert "agreement error" in parser.parse("அவன் வந்தாள்").best._repr_html_()
    assert [text for text, _ in rows(parser.parse("<b> & $"))[-4]] == ["<", "b", ">", "&", "$"]
    assert "fragments" in parser.parse("")._repr_html_()


def test_readings_and_paradigms_are_tables(parser):
    readings = parser.morphology.analyse("செய்யும்")
    assert [row[3][0] for row in rows(readings)[1:]] == [reading.analysis for reading in readings]
    assert rows(readings[0]) == rows(readings)[:2]
    paradigms = lemma_paradigms(parser.morphology, "மரம்")
    assert any("மரங்களை" in text for row in rows(paradigms) for text, _ in row)
    assert rows(paradigms[0])[0] == rows(paradigms)[0]


def test_reprs_are_short_however_long_the_sentence(parser):
    result = parser.parse("அவன் வந்தான் " * 10)
    parse, words = result.best, parser.morphology
    for shown in (result, parse, parse.tree, parse.leaves[0], words.analyse("மரம்")[0], lemma_paradigms(words, "மரம்")):
        assert len(repr(shown)) < 150
    assert repr(parser.parse("அவன் வந்தான்").best.tree.children[0]) == "<Phrase NC:subject அவன்>"


def test_a_parse_converts_to_a_tree_of_nltk(parser):
    expected = nltk.Tree.fromstring("(S (NC:subject (N அவன்)) (VC (V வந்தான்)))")
    assert parser.parse("அவன் வந்தான்").best.to_nltk() == expected
    gapped = parser.parse(GAPPED).best.to_nltk(roles=False, positions=True)
    assert ([child.label() for child in gapped], gapped.leaves()) == (["VC", "NC", "PUNCT"], [0, 2, 1, 3])


@pytest.mark.parametrize("method", ["brackets", "describe", "to_nltk"])
def test_every_kind_of_tree_says_the_same(parser, method):
    parse = parser.parse("( " + GAPPED).best
    kinds = [node_of(parse.tree), read_brackets(parse.tree.brackets()), Tree.from_parse(parse, parser.morphology)]
    assert [getattr(tree, method)() for tree in kinds] == [getattr(parse.tree, method)()] * 3
    assert all(tree.fits(parse.tree) for tree in kinds)
