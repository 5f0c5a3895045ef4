"""What foma gets wrong in silence, on the system's library and on the bundled one."""

import ctypes

import pytest

from pattarai.core import PattaraiError, Place, SourceError
from pattarai.core.cache import Cache
from pattarai.morphology.compiler.foma import jobs
from pattarai.morphology.transducers import libfoma as foma

FOMA, WORDS = "spelling/joins.foma", "lexicon/words.tsv"


@pytest.fixture(scope="module")
def bundled_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("bundled")


@pytest.fixture(autouse=True, params=["system", "bundled"])
def libfoma(request, folder, bundled_cache, monkeypatch):
    default = foma.library()
    if request.param == "system" and "foma_with_lib" in default._name:
        pytest.skip("this system has no libfoma of its own")
    if request.param == "bundled":
        monkeypatch.setenv("PATTARAI_LIBFOMA", "bundled")
        monkeypatch.setenv("PATTARAI_CACHE", str(bundled_cache))
        if not foma._candidates():
            pytest.skip("no libfoma is bundled for this platform")
        bundled = foma.library.__wrapped__()
        monkeypatch.setattr(foma, "library", lambda: bundled)
    assert isinstance(foma.library(), ctypes.CDLL)
    assert ("foma_with_lib" in foma.library()._name) == (request.param == "bundled")


def analyses(morphology, word):
    return [reading.analysis for reading in morphology.analyse(word, guess=False)]


def test_statements_that_foma_would_take_in_silence_are_each_an_error_at_their_line(folder):
    statements = [
        ("regex உ -> 0 ;", "one symbol"),
        ('regex "ம்" -> 0 ;', "one symbol"),
        ("regex {ற்} -> {ர்} || _ Boundary ;", None),
        ("regex [{ற்} -> || ;", "cannot read"),
        ("regex {ற்} -> {ர்} || Boundary _ ;", None),
        ("regex {உ} -> 0 || ;", "cannot read"),
        ("regex {உ} -> -> 0 ;", "two arrows"),
        ("regex {உ} -> 0 || Consonnant _ ;", "not defined"),
        ("regex {உ} -> 0 || _ Vowel", "does not end in ';'"),
        ('regex "@U.CASE.ACC@" -> 0 ;', "no word contains"),
        ("regex Vowel & Consonant ;", "matches nothing"),
    ]
    folder.append(FOMA, "".join(text + "\n" for text, _ in statements))
    expected = {f"{FOMA}:{line}": message for line, (_, message) in enumerate(statements, 5) if message}
    mistakes = folder.mistakes()
    assert [place for place, _ in mistakes] == list(expected)
    assert all(expected[place] in message for place, message in mistakes)


def test_an_undefined_continuation_a_missing_file_and_a_huge_entry_are_errors(folder):
    folder.replace("morphs/verbs.json", '"continues": "v12"', '"continues": "v13"')
    folder.append(WORDS, "க" * 600 + "\tv11\n")
    (folder.path / "guesses.tsv").unlink()
    assert [place for place, _ in folder.mistakes()] == ["guesses.tsv:0", f"{WORDS}:10", "morphs/verbs.json:25"]


def test_letters_zeros_doubled_rows_and_unnormalised_text(folder):
    folder.append(FOMA, "regex {க} -> {ச} || .#. _ ;\n")
    folder.append(WORDS, "கலை\tnoun\nகைலி\tnoun\nக\u0bc6\u0bbeலை\tnoun\n10\tn-eli\nஎலி\tnoun\tneut\n")
    morphology = folder.load()
    # A rule about one letter leaves the consonant's other letters alone.
    assert [morphology.generate(f"{lemma}+nom")[0].text for lemma in ("கலை", "கைலி", "கொலை")] == ["சலை", "கைலி", "கொலை"]
    assert (analyses(morphology, "10"), analyses(morphology, "1")) == (["10|+noun|+nom"], ["1|+foreign"])
    assert analyses(morphology, "எலி") == ["எலி|+noun|+nom"]
    assert analyses(morphology, "க\u0bc6\u0bbeலை\u200cயை") == ["கொலை|+noun|+acc=ஐ"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_byte_order_marks_and_windows_line_ends(folder, encoding):
    for path in (path for path in folder.path.rglob("*") if path.is_file()):
        path.write_bytes(path.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert analyses(folder.load(), "மரத்தை") == ["மரம்|+noun|+obl=த்து|+acc=ஐ"]


def test_a_crash_in_foma_is_an_error_and_not_the_end_of_the_program(folder):
    step = jobs.Step("lexc", "Huge", f"LEXICON Root\n{'a' * 200_000} # ;\n", Place("huge.lexc", 2))
    with pytest.raises(SourceError, match=r"huge\.lexc:2: error: foma"):
        jobs.run(jobs.Job([step], ["Huge"]), Cache(), folder.path)


def test_a_missing_network_is_an_error(folder):
    with pytest.raises(PattaraiError, match="foma cannot read"):
        foma.Transducer(folder.path / "none.fst")


def test_a_rule_that_erases_whole_stems_is_refused_and_one_that_thins_them_is_not(folder):
    folder.write("spelling/more.foma", 'regex {க்} -> 0 || {க்} _ ;\nregex Sound -> 0 || _ "+" > "<drop>" ;\n')
    assert folder.mistakes() == [
        ("spelling/more.foma:2", "this rule can erase a whole stem, so look-up would never end")
    ]


def test_an_optional_rule_fires_though_its_sides_begin_alike(folder):
    folder.append(FOMA, "regex {மரம்} (->) {மன்} ;\nregex {எல்} (->) {எல்ல்} || .#. _ ,, {ப்} (->) {ப்ப்} || _ {அ} ;\n")
    morphology = folder.load()
    assert {form.text for form in morphology.generate("மரம்+nom")} == {"மரம்", "மன்"}
    assert {form.text for form in morphology.generate("எலி+nom")} == {"எலி", "எல்லி"}
    assert analyses(morphology, "மன்") == analyses(morphology, "மரம்") != []


def test_a_rule_that_deletes_without_limit_is_refused_if_the_guesser_can_reach_it(folder):
    folder.append(FOMA, 'regex Consonant -> 0 || _ Consonant* "+" ;\n')
    assert folder.load().analyse("கபடியை")  # no guessed stem ends in two consonants
    folder.append("guesses.tsv", "Vowel Consonant+\tn-eli\t1\n")
    for _ in range(2):  # the second time, every network is in the cache
        [(place, message)] = folder.mistakes()
        assert place == f"{FOMA}:5"
        assert "any number of sounds" in message
    folder.replace(FOMA, "Consonant*", "Consonant^<3")
    assert folder.load().analyse("கபடியை")


def test_the_output_of_a_look_up_is_bounded(folder, monkeypatch):
    job, store = jobs.Job([jobs.Step("regex", "Many", '[["a"|"b"|"c"]:"x"]*')], ["Many"]), Cache()
    jobs.run(job, store, folder.path)
    monkeypatch.setattr(foma, "_MOST_BYTES", 10_000)
    assert len(foma.Transducer(store.find(job.file_name)).up("x" * 100)) == 100
