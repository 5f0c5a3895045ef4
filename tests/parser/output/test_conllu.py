import subprocess
import sysconfig
from dataclasses import replace
from itertools import islice, product
from pathlib import Path

import conllu
import pytest

from pattarai.parser import to_conllu
from pattarai.parser.trees import Argument

SENTENCES = [
    "அமைச்சரால் கடிதங்களும் எழுதப்பட்டுள்ளன.",
    "“நான் வரமாட்டேன்”, என்றாள் சீதா!",
    "பெரிய வந்தான் ( அவனுடைய",
    "2024இல் Google-இன் 3.5% ... 😀",
    "?!",
    "அவன் படித்துக் கொண்டிருக்கவில்லை என்றும், அவள் வர வேண்டுமென்றும் சொன்னார்.",
    "இரு நாடுகளுக்கு இடையிலான உறவு (புதிய), “நன்றாக” இருப்பதாக மதுரையிலிருந்து வந்தவர்களுடன் கூறினர்.",
    "நாம் இந்த மூன்றாவது வீட்டுக்குப் போகட்டுமா?",
]


def words(parser, text, split=False):
    return conllu.parse(to_conllu(parser.parse(text), "1", split=split))[0]


def cut(parser, text):
    """Each written word, with + between its syntactic words."""
    rows = words(parser, text, split=True)
    joined = {n for row in rows if isinstance(row["id"], tuple) for n in range(row["id"][0] + 1, row["id"][2] + 1)}
    return "".join("+ "[row["id"] not in joined] + row["form"] for row in rows if isinstance(row["id"], int)).strip()


def test_it_passes_level_4_of_the_validator(parser, tmp_path):
    path, validator = tmp_path / "parsed.conllu", Path(sysconfig.get_path("scripts"), "udvalidate")
    parses = [(result, parse) for result in map(parser.parse, SENTENCES) for parse in islice(result.parses(), 3)]
    cases = enumerate(product(parses, [False, True]))
    path.write_text("".join(to_conllu(result, str(n), parse, split) for n, ((result, parse), split) in cases))
    done = subprocess.run([validator, "--lang", "ta", "--level", "4", path], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "*** PASSED ***" in done.stderr


def test_features_are_those_of_the_treebanks_and_json_keeps_its_own(parser):
    noun, verbal_noun, *_ = words(parser, "மழை பெய்திருப்பது நல்லது")
    assert noun["feats"] == {"Case": "Nom", "Gender": "Neut", "Number": "Sing", "Person": "3"}
    assert (verbal_noun["feats"]["VerbForm"], verbal_noun["misc"]) == ("Ger", {"Aspect": "Perf"})
    leaves = parser.parse("மழை பெய்திருப்பது நல்லது").best.leaves
    assert (leaves[0].reading.feats["Animacy"], leaves[1].reading.feats["VerbForm"]) == ("Inan", "Vnoun")


@pytest.mark.parametrize(
    "expected",
    [
        "அவன் சென்னைய்+இலிருந்து நண்பன்+உடன் வந்தான்",
        "அம்மாவுக்க்+ஆக வாங்கினேன்",
        "அவர் தலைமைச் செயலாளர்+ஆக நியமிக்க+ப்படுவார்",
        "அழகான பெண் வேகமாக ஓடினாள்",
        "யாரும் வரவ்+இல்லை",
        "இது ஒரு பெரிய நகரம்+ஆகும்",
        "அவன் சாலையோரத்தில்+உம் நின்றான்",
        "நேற்று கட்டப்பட்ட வீட்டில்+ஏயே இருந்தான்",
    ],
)
def test_words_are_cut_as_in_the_treebanks(parser, expected):
    script = parser.morphology.model.script
    text = script.from_sounds("".join(map(script.to_sounds, expected.split("+"))))
    assert cut(parser, text) == expected


def test_pieces_of_an_auxiliary_depend_on_the_main_verb(parser):
    rows = [row for row in words(parser, "அவன் படித்துக் கொண்டிருக்கவில்லை", split=True) if row["head"]]
    assert len(rows) >= 3
    assert {(row["head"], row["deprel"]) for row in rows[1:]} == {(2, "aux")}


def test_a_comma_and_a_clitic_go_with_the_later_conjunct(parser):
    rows = [row for row in words(parser, "இராமனும், சீதையும் வந்தனர்", split=True) if row["head"]]
    assert [(row["head"], row["deprel"]) for row in rows[1:]] == [
        (1, "advmod:emph"),
        (4, "punct"),
        (1, "conj"),
        (4, "cc"),
    ]


def test_a_word_has_an_enhanced_arc_from_each_predicate_that_it_serves(parser):
    result = parser.parse("நான் வாங்கிய புத்தகம் தொலைந்தது")
    parse = replace(result.best, arguments=[Argument(2, "object", 3, "obj"), Argument(4, "subject", 3, "nsubj")])
    assert conllu.parse(to_conllu(result, "1", parse))[0][2]["deps"] == [("obj", 2), ("nsubj", 4)]
    assert words(parser, "இராமனும் சீதையும் வந்தனர்")[1]["deps"] == [("conj", 1), ("nsubj", 3)]


def test_given_comments_are_kept_in_order(parser):
    given = ["# newdoc", "# sent_id = a-7", "# complete = no", "# text_en = He came."]
    lines = to_conllu(parser.parse("அவன் வந்தான்"), "1", comments=given).splitlines()
    assert lines[:4] == ["# newdoc", "# sent_id = a-7", "# text_en = He came.", "# text = அவன் வந்தான்"]


def test_heads_and_roles_become_dependencies(parser):
    rows = words(parser, "அம்மா சமைத்த உணவை நான் சாப்பிட்டேன்.")
    assert [(row["lemma"], row["head"], row["deprel"]) for row in rows] == [
        ("அம்மா", 2, "nsubj"),
        ("சமை", 3, "acl:relcl"),
        ("உணவு", 5, "obj"),
        ("நான்", 5, "nsubj"),
        ("சாப்பிடு", 0, "root"),
        (".", 5, "punct"),
    ]


def test_context_picks_the_reading(parser):
    assert words(parser, "மழை பெய்யும்")[1]["feats"]["VerbForm"] == "Fin"
    assert words(parser, "மழை பெய்யும் நேரம் வந்தது")[1]["feats"]["VerbForm"] == "Part"


def test_split_makes_words_of_auxiliaries_and_clitics(parser):
    rows = words(parser, SENTENCES[0], split=True)
    assert [(row["id"], row["form"], row["head"], row["deprel"]) for row in rows][1:-1] == [
        ((2, "-", 3), "கடிதங்களும்", None, "_"),
        (2, "கடிதங்கள்", 4, "nsubj:pass"),
        (3, "உம்", 2, "advmod:emph"),
        ((4, "-", 6), "எழுதப்பட்டுள்ளன", None, "_"),
        (4, "எழுதப்", 0, "root"),
        (5, "பட்ட்", 4, "aux:pass"),
        (6, "உள்ளன", 4, "aux"),
    ]


def test_a_stretch_of_time_in_aaka_is_an_oblique(parser):
    rows = words(parser, "அவன் பத்து வருடமாக வேலை செய்கிறான்")
    assert [row["deprel"] for row in rows[1:3]] == ["nummod", "obl:tmod"]
