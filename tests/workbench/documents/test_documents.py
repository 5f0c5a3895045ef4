import gzip
import io
import json
import zipfile
import zlib

import pytest

from pattarai.core import SourceError
from pattarai.morphology.text.passages import passages
from pattarai.workbench.documents import blocks, pdf_files, word_files
from pattarai.workbench.documents.reading import InputSettings, document_lines

SENTENCES = ["முதல் பாடம்", "அவன் வந்தான்.", "அவள் நேற்று போனாள்."]
DOCUMENTS = {
    "a.html": "<!DOCTYPE html><style>p{color:red}</style>\r\n<h1>முதல் பாடம்</h1><!-- அவன் -->\r\n<ul><li>அவன்&nbsp;"
    '<b title="வந்தான்">வந்தான்</b>.<li><script>a<b</script>அவள் நேற்று\n  போனாள்.</ul>',
    "a.md": "---\ntitle: கதை\n---\n## முதல் பாடம்\r\n[அவன்](http://example.org/வந்தான்) **வந்தான்**\\.\n\n```\nஅவள்\n```\n"
    "> - [x] ![அவள்](a.png)அவள் <i>நேற்று</i>\n>   போனாள்.\n",
    "table.md": "| முதல் பாடம் | அவன் வந்தான். |\n| --- | --- |\n\n<p>அவள் நேற்று போனாள்.</p>\n",
    "a.srt": "1\r\n00:00:01,000 --> 00:00:03,000\r\n{\\an8}முதல் பாடம்\r\n2\r\n00:00:04,000 --> 00:00:06,000\r\n"
    "- <i>அவன்</i> வந்தான்.\r\n- அவள் நேற்று\r\nபோனாள்.\r\n",
    "a.vtt": "WEBVTT\n\nNOTE அவன்\n\nfirst\n00:01.000 --> 00:03.000 line:0\n<v Ravi>முதல் <00:02.000>பாடம்\n\n"
    "00:04.000 --> 00:06.000\n<c.red>அவன்</c> வந்தான். அவள் நேற்று போனாள்.\n",
    "a.ass": "[Script Info]\nTitle: கதை\n\n[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,D,,0,0,0,,முதல்\\Nபாடம்\n"
    "Dialogue: 0,0:00:03.00,0:00:04.00,D,,0,0,0,,{\\i1}அவன் வந்தான். அவள் நேற்று போனாள்.\n",
    "a.jsonl": '{"by": "அவன்", "text": "முதல் பாடம்\\n\\nஅவன் வந்தான்."}\n{"id": "x", "body": ["அவள் நேற்று போனாள்."]}\n',
    "a.json": '[\n{"text": "முதல் பாடம்"},\n{"text": "அவன் வந்தான். அவள் நேற்று போனாள்."}]',
}
WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


def read(data, name, heard=None, **settings):
    warn = pytest.fail if heard is None else heard.append
    return list(document_lines(io.BytesIO(data), name, InputSettings(warn, **settings)))


def texts(data, name, heard=None, **settings):
    return [line for line in read(data, name, heard, **settings) if line]


def docx(body, **parts):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in {"document": body, **parts}.items():
            archive.writestr(f"word/{name}.xml", f'<w:document xmlns:w="{WORD}">{xml}</w:document>')
    return stream.getvalue()


def run_of(text, settings=""):
    return f"<w:r><w:rPr>{settings}</w:rPr><w:t>{text}</w:t></w:r>"


def pdf(*pages, font="Helvetica"):
    """Each page is a list of lines, as their size and text. Tamil is given as the ActualText of Latin glyphs."""
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", b""]
    for lines in pages:
        drawn = ""
        for number, (size, text) in enumerate(lines):
            shown = f"({text}) Tj"
            if not text.isascii():
                shown = f"/Span<</ActualText <FEFF{text.encode('utf-16-be').hex()}>>>BDC ({'x' * len(text)}) Tj EMC"
            drawn += f"BT /F {size} Tf 50 {700 - 16 * number} Td {shown} ET\n"
        packed = zlib.compress(drawn.encode())
        objects.append(b"<</Length %d/Filter/FlateDecode>>stream\n%b\nendstream" % (len(packed), packed))
        fonts = f"/F<</Type/Font/Subtype/Type1/FontDescriptor<</FontName/{font}>>/FirstChar 0/Widths[{'500 ' * 256}]>>"
        page = f"<</Type/Page/MediaBox[0 0 600 800]/Contents {len(objects)} 0 R/Resources<</Font<<{fonts}>>>>>>"
        objects.append(page.encode())
    objects[1] = f"<</Type/Pages/Kids[{' '.join(f'{4 + 2 * n} 0 R' for n in range(len(pages)))}]>>".encode()
    body = b"".join(b"%d 0 obj\n%b\nendobj\n" % numbered for numbered in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer\n<</Root 1 0 R>>\n%%EOF\n"


@pytest.mark.parametrize("name", DOCUMENTS)
@pytest.mark.parametrize("packed", [False, True])
def test_a_document_gives_its_text_alone_and_each_token_its_place(morphology, name, packed):
    source = DOCUMENTS[name]
    lines = read(gzip.compress(source.encode()), f"{name}.gz") if packed else read(source.encode(), name)
    found = list(passages(morphology.tokeniser, lines))
    assert [passage.sentence.text for passage in found] == SENTENCES
    for sentence, spans in found:
        for token, span in zip(sentence.tokens, spans, strict=True):
            assert source[span.start : span.end].lstrip("\\") == token.form
            assert source.split("\n")[span.line - 1].startswith(source[span.start : span.end], span.column - 1)
    before = source[: found[1].spans[1].start]
    assert not before.endswith(("org/", 'title="')), "the word was found in the markup"


@pytest.mark.parametrize("name", ["a.html", "a.srt", "a.vtt", "a.jsonl"])
def test_a_file_with_no_name_is_known_by_its_beginning(name):
    data = DOCUMENTS[name].encode()
    assert read(data, "standard input") == read(data, name) != read(data, name, format="text")


def test_an_escaped_word_is_placed_over_all_of_its_escapes(morphology):
    for name, source in (("a.jsonl", json.dumps({"text": "வா அவன்"})), ("a.html", "வா &#2949;வ<b>ன&#xBCD;</b>")):
        ((sentence, spans),) = passages(morphology.tokeniser, read(source.encode(), name))
        assert sentence.text == "வா அவன்"
        assert source[spans[1].start : spans[1].end] in (json.dumps("அவன்")[1:-1], "&#2949;வ<b>ன&#xBCD;")


def test_footnote_marks_stay_marks():
    assert texts("<p>நகரம்.<sup>12</sup> அது</p>".encode(), "a.html") == ["நகரம்.¹² அது"]
    assert texts("நகரம்.[^1]\n\n[^1]: குறிப்பு\n".encode(), "a.md") == ["நகரம்.[^1]", "குறிப்பு"]


def test_records_that_give_no_text_are_warned_of():
    data, heard = '{"a": "வா", "b": "போ"}\n{"a": \n{"c": 1}\n{}\n'.encode(), []
    assert texts(data, "a.jsonl", heard, field="b") == ["போ"]
    assert [(problem.place.line, problem.message[:25]) for problem in heard] == [
        (2, "the line is not JSON, so "),
        (3, "there is no text under 'b"),
    ]


def test_a_font_encoding_converts_the_text_and_not_the_markup():
    assert texts(b"<p>mtd; <b>n</b>rd;whd;</p>", "a.html", encoding="bamini") == ["அவன் சென்றான்"]


def test_a_word_file(morphology):
    body = (
        f"<w:p>{run_of('முதல் பா')}{run_of('டம்')}</w:p><w:p/><w:tbl><w:p>{run_of('அவன் ')}<w:del>{run_of('வா')}</w:del>"
        + run_of("te;jhd;.", '<w:rFonts w:ascii="Bamini"/>')
        + "<w:r><w:footnoteReference/></w:r></w:p></w:tbl>"
    )
    lines = read(docx(body, footnotes=f"<w:p>{run_of('குறிப்பு')}</w:p>"), "a.docx")
    found = list(passages(morphology.tokeniser, lines))
    assert [passage.sentence.text for passage in found] == ["முதல் பாடம்", "அவன் வந்தான்.¹", "குறிப்பு"]
    assert found[1].spans[1][:2] == (3, 6)


def test_a_pdf_file_has_paragraphs_and_its_findings_have_pages(run, tmp_path):
    pages = [(20, "முதல் பாடம்"), (12, "அவன் நேற்று மாலை வீட்டுக்கு"), (12, "வந்தான்.")], [], [(20, "வா"), (12, "அவன் வந்தான்.")]
    heard = []
    assert texts(pdf(*pages), "a.pdf", heard)[:2] == ["முதல் பாடம்", "அவன் நேற்று மாலை வீட்டுக்கு வந்தான்."]
    assert [problem.message for problem in heard] == ["page 2 has no text layer"]
    assert texts(pdf([(12, "mtd; te;jhd;.")], font="ABCDEF+Bamini"), "a.pdf") == ["அவன் வந்தான்."]
    (path := tmp_path / "a.pdf").write_bytes(pdf(*pages))
    assert f"{path}, page 3:2:1: [அவன்]" in run("search", "அவன்", path).stdout


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.pdf", pdf([]), "no text layer"),
        ("a.pdf", b"%PDF-1.4\nnonsense", "cannot be read"),
        ("a.docx", docx("<w:p>")[:-9], "cannot be read"),
        ("a.docx", docx("<w:p>"), "cannot be read"),
        ("a.txt.gz", gzip.compress(b"a line\n" * 9)[:-9], "cut short"),
        ("a.json", b'[\n{"text": }]', "a.json:2: error: not valid JSON"),
        ("a.conllu", b"words\n", "not CoNLL-U"),
    ],
    ids=range(7),
)
def test_a_bad_file_gets_a_message(name, data, message):
    with pytest.raises(SourceError, match=message):
        read(data, name)


def test_the_limits_hold_after_decompression(monkeypatch):
    heard = []
    assert read(gzip.compress(b"a" * 2_000_000 + b"\nb\n"), "a.gz", heard) == ["", "b"]
    assert "over 1,000,000 characters" in heard[0].message
    for module, limit in ((blocks, "MOST_CHARACTERS"), (word_files, "MOST_BYTES"), (pdf_files, "MOST_BYTES")):
        monkeypatch.setattr(module, limit, 5000)
    long = "a " * 5000
    for name, data in (("a.md.gz", gzip.compress(long.encode())), ("a.docx", docx(long)), ("a.pdf", pdf([(9, long)]))):
        with pytest.raises(SourceError, match="over 5,000"):
            read(data, name)
