import io

import pytest

from pattarai.core import PattaraiError, SourceError
from pattarai.core.encodings.decoding import checked_encoding, decoded_lines
from pattarai.core.files import declared_encoding, read_lines, read_source

SENTENCE = "தமிழ் நாடு, அவன் வந்தான்."
TYPED = {
    "tscii": "¾Á¢ú ¿¡Î, «Åý Åó¾¡ý.",
    "tab": "îñ¤ö¢ ï£´, Üõù¢ õï¢î£ù¢.",
    "tam": "îI› ï£´, Üõ¡ õ‰î£¡.",
    "bamini": "jkpo; ehL> mtd; te;jhd;.",
}


def lines(data, encoding=None, **options):
    return list(decoded_lines(io.BytesIO(data), "input", encoding, **options))


@pytest.mark.parametrize("name", TYPED)
@pytest.mark.parametrize("stored", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
def test_a_font_is_read_and_recognised_however_it_was_saved(name, stored):
    data = f"{TYPED[name]}\r\n".encode(stored)
    assert lines(data, name) == [SENTENCE]
    with pytest.raises(SourceError, match=f"(?s)looks like text in the.*--encoding {name}"):
        lines(data)


@pytest.mark.parametrize(
    ("name", "typed", "word"),
    [
        *[("tscii", "¦ÅÇ¢", "வெளி"), ("tscii", "¦¸ªÃÅõ", "கௌரவம்"), ("tscii", "§¸ªÃÅõ", "கௌரவம்"), ("tscii", "·", "ஃ")],
        *[("tscii", "Å¡", "வா"), ("tscii", "‚", "ஸ்ரீ"), ("tscii", "§‡¡", "க்ஷோ"), ("tscii", "“BBC” 25", "“BBC” 25")],
        *[("tab", "Ãì¢ìñ¢", "கூட்டம்"), ("tab", "ªõ÷¤", "வெளி"), ("tab", "å÷¤", "ஒளி"), ("tab", "ªè÷óõñ¢", "கௌரவம்")],
        *[("tam", "ªê¡¬ù", "சென்னை"), ("tam", "î‡a˜", "தண்ணீர்"), ("tam", "A¼wí¡", "கிருஷ்ணன்"), ("tam", "ªõO", "வெளி")],
        *[("bamini", "12/05/2020 1,500 50%", "12/05/2020 1,500 50%"), ("bamini", "md;Gld;;", "அன்புடன்")],
        *[("bamini", "m/J", "அஃது"), ("bamini", "2020,y;", "2020இல்"), ("bamini", "%d;W", "மூன்று")],
        *[("bamini", "ntspNa", "வெளியே"), ("bamini", "ghh;j;jhh;", "பார்த்தார்"), ("bamini", "G+id", "பூனை")],
        *[("bamini", "nfh^uk;", "கொடூரம்"), ("bamini", ",yq;if", "இலங்கை"), ("bamini", "xsit", "ஔவை")],
        *[("bamini", "Jhuk;", "தூரம்"), ("bamini", "rJh;", "சதுர்"), ("bamini", "nts;sk;", "வெள்ளம்")],
    ],
)
def test_words_that_are_hard_to_convert(name, typed, word):
    assert lines(typed.encode("cp1252"), name) == [word]


@pytest.mark.parametrize(
    "text",
    [
        "The sky; the sea; the land. It rained;we left;they stayed.",
        "avaṉ vantāṉ; avaḷ pōṉāḷ",
        "avan vanthaan;aval poonaal;naan paartthen",
        "lemma;class;gloss\nrhythm;n;myth\ncrwth;n;lyre",
        "for(i=0;i<n;i++){s+=f(x);t=g(y);}",
        "Déjà vu, à côté; señor, ¿qué? «Grüße» ½",
    ],
)
def test_no_false_alarm(text):
    assert lines(text.encode()) == text.split("\n")


@pytest.mark.parametrize(("text", "codec"), [("Déjà vu à côté", "cp1252"), ("Привет всем добрым людям", "cp1251")])
def test_a_code_page_is_not_guessed_but_can_be_named(text, codec):
    with pytest.raises(SourceError, match="not UTF-8"):
        lines(text.encode(codec))
    assert lines(text.encode(codec), codec) == [text]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_long_file_that_is_plain_only_at_first_keeps_its_lines_and_places(tmp_path, encoding):
    (path := tmp_path / "text").write_bytes(("அவன்\n" * 20_000 + "a\r\nb\n\0").encode(encoding))
    found = []
    with pytest.raises(SourceError, match="text:20003"):
        found.extend(read_lines(path))
    assert (found, found[-1].offset) == (["அவன்"] * 20_000 + ["a", "b"], 100_003)


def test_a_font_after_a_long_english_preface_is_recognised_at_its_line():
    with pytest.raises(SourceError, match=r"input:1001: .* TSCII"):
        lines(b"A preface.\n" * 1000 + TYPED["tscii"].encode("cp1252"))


def test_naming_utf8_overrules_the_guess():
    assert lines(TYPED["bamini"].encode(), "utf-8") == [TYPED["bamini"]]


@pytest.mark.parametrize("codec", ["utf-16-le", "utf-16-be"])
def test_utf16_needs_no_mark(codec):
    assert lines(f"{SENTENCE}\r\nb".encode(codec)) == [SENTENCE, "b"]


@pytest.mark.parametrize("name", ["tcsii", "base64", "rot13", "idna", ""])
def test_only_text_encodings_are_taken(name):
    with pytest.raises(PattaraiError, match="no encoding called"):
        checked_encoding(name)


def test_a_declared_encoding_holds_for_the_named_files_only(tmp_path):
    named, other = tmp_path / "named", tmp_path / "other"
    for path in (named, other):
        path.write_text("ehL")
    with declared_encoding("bamini", [named]):
        assert (read_source(named), read_source(other)) == ("நாடு\n", "ehL\n")
    assert list(read_lines(named)) == ["ehL"]


def test_a_long_line_is_left_out_and_later_offsets_hold():
    heard = []
    found = lines(b"a\r\n" + b"x" * 100 + b"\r\n0123456789\r\nb", warn=heard.append, longest=10)
    assert [(line, line.offset) for line in found] == [("a", 0), ("", 3), ("0123456789", 105), ("b", 117)]
    assert [problem.place.line for problem in heard] == [2]
    with pytest.raises(SourceError, match="input:1: error: the line has over 10 characters"):
        lines(b"x" * 11, longest=10)


def test_control_characters_become_signs():
    assert lines("a\x1b[2J\x07\x9b\tb\x0c\x1a".encode()) == ["a␛[2J␇\ufffd\tb  "]


def test_a_spreadsheets_own_file_is_named_as_such():
    with pytest.raises(SourceError, match="Excel"):
        lines(b"PK\x03\x04\x14\x00")
