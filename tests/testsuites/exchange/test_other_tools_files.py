from pattarai.testsuites import Judgement, format_item, import_items, parse_item
from pattarai.testsuites.exchange.profiles import write_profile

FIELDS = ["i-id :integer", "i-category", "i-input", "i-wf :integer", "i-author", "i-date :date", "i-comment"]


def test_skeletons_of_the_erg_and_the_grammar_matrix(tmp_path):
    (tmp_path / "relations").write_text("item:\n" + "".join(f"  {field}\n" for field in FIELDS))
    (tmp_path / "item").write_text("1@S@அவன் வந்தான்@3@mine@15-10-2006@\n2@@அவன் வந்தாள்@0\n")
    first, second = items = import_items(tmp_path)
    assert (first.judgement, second.judgement) == (Judgement.MARGINAL, Judgement.UNGRAMMATICAL)
    assert (first.author, first.date, first.category) == ("mine", "15-10-2006", "S")
    assert parse_item(format_item(first)) == first
    write_profile(tmp_path / "again", items)
    assert import_items(tmp_path / "again") == items


def test_giellalt_allows_homographs_and_tests_of_one_direction(run, tmp_path):
    tests = {"a.yaml": "படி+imp: [படி]", "a.ana.yaml": "மரம்+acc: மரத்தை", "a.gen.yaml": "வா+past+3sgm: [வந்தான், வந்தனன்]"}
    for name, line in tests.items():
        (tmp_path / name).write_text(f"Tests:\n  group:\n    {line}\n")
    assert [import_items(tmp_path / name)[0].pairing.arrow for name in tests] == ["<=>", "<=", "=>"]
    (tmp_path / "a.yaml").write_text("Tests:\n  group:\n    <=படி+nom: படி\n")
    assert "3 passed" in run("test", tmp_path).stdout
