import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from pattarai.morphology import Transliteration
from pattarai.parser.trees import Argument
from pattarai.workbench import drawing
from pattarai.workbench.drawing import Style, Tree

SENTENCE = "“அவன் அந்தப் புத்தகத்தைப் படித்தான்”."
RELATIVE = "நான் வாங்கிய புத்தகம் தொலைந்தது"


@pytest.fixture(scope="module")
def iso(parser):
    return Transliteration(parser.morphology).scheme("iso")


def test_black_and_white_has_no_other_colour(parser):
    style, words = Style(black_and_white=True), parser.morphology
    tree = Tree.from_parse(parser.parse("அவன் வந்தாள்").best, words)
    path = drawing.path_picture("மரங்களை", words.analyse("மரங்களை")[0], words, style)
    source = drawing.stacked([drawing.tree_picture(tree, style), path]).dot()
    assert set(re.findall(r"#[0-9a-f]{6}", source)) == {"#000000", "#ffffff"}
    assert "color" not in drawing.forest_source(tree, style)


def test_both_scripts_stand_under_each_word(run):
    source = run("parse", "அவன்", "--both-scripts", "--black-and-white", "--format", "dot").stdout
    labels = re.findall(r'label="([^"]*)"', source)
    assert labels[labels.index("அவன்") :][:3] == ["அவன்", "avaṉ", "he"]
    assert set(re.findall(r"#[0-9a-f]{6}", source)) == {"#000000", "#ffffff"}


def test_a_style_still_unpacks_to_two_and_keeps_its_other_choices(iso):
    style = Style(iso, black_and_white=True, both_scripts=True)._replace(layout="down")
    assert (*style, style.black_and_white, style.both_scripts) == (iso, "down", True, True)


def test_an_example_has_a_column_for_each_word(parser, iso):
    source = drawing.gloss_source(parser.parse(SENTENCE), style=Style(iso))
    assert source.splitlines()[2:4] == [
        r"\gll {“\textit{avaṉ}} {\textit{antap}} {\textit{puttaka-tt-aip}} {\textit{paṭi-tt-āṉ}”.}\\",
        r"{he} {that} {book-\textsc{obl}-\textsc{acc}} {read-\textsc{pst}-\textsc{3sg}.\textsc{m}}\\",
    ]


def test_context_picks_the_gloss_and_an_error_is_starred(parser):
    assert r"\textsc{rel}" in drawing.gloss_source(parser.parse("மழை பெய்யும் நேரம் வந்தது"), package="expex")
    assert r"\textsc{rel}" not in drawing.gloss_source(parser.parse("மழை பெய்யும்"), package="expex")
    assert r"\ex[*]" in drawing.gloss_source(parser.parse("அவன் வந்தாள்"))


@pytest.mark.skipif(not shutil.which("xelatex") or not shutil.which("pdftotext"), reason="needs XeLaTeX and Poppler")
@pytest.mark.parametrize("package", ["gb4e", "expex"])
def test_examples_compile(run, tmp_path, package):
    texts = [SENTENCE, "அவன் வந்தாள்", "[ a_b & 5% // @ + $x^2$ \\ {"]
    run("parse", *texts, "--format", package, "--both-scripts", "--standalone", "-o", tmp_path / "t.tex")
    done = subprocess.run(["xelatex", "-halt-on-error", "t.tex"], cwd=tmp_path, capture_output=True, input=b"")
    if re.search(rb"\.sty' not found|cannot be found", done.stdout):
        pytest.skip(f"needs {package} and Noto Serif Tamil")
    assert done.returncode == 0, done.stdout.decode()[-600:]
    text = subprocess.run(["pdftotext", "t.pdf", "-"], cwd=tmp_path, capture_output=True, encoding="utf-8").stdout
    assert "puttaka-tt-aip" in text and "(3)" in text


def test_an_argument_that_stands_elsewhere_gets_an_arrow(parser):
    parse = replace(parser.parse(RELATIVE).best, arguments=[Argument(2, "object", 3, "obj")])
    tree = Tree.from_parse(parse, parser.morphology)
    assert [word.serves for word in tree.words()] == [(), (), ((2, "object", "obj"),), ()]
    assert len(re.findall(r'style=dashed pos="e,', drawing.tree_picture(tree).dot())) == 1
    assert 'label="obj"' in drawing.dependency_picture(parse, parser.morphology, Style(layout="down")).dot()
    assert re.search(r"\\draw.*w2.south.*object.*w3.south", drawing.forest_source(tree))
