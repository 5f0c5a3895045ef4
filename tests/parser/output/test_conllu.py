import subprocess
import sysconfig
from pathlib import Path

import conllu
import pytest

from pattarai.parser import to_conllu

SENTENCES = [
    "அமைச்சரால் கடிதங்களும் எழுதப்பட்டுள்ளன.",
    "“நான் வரமாட்டேன்”, என்றாள் சீதா!",
    "பெரிய வந்தான் ( அவனுடைய",
    "2024இல் Google-இன் 3.5% ... 😀",
    "?!",
]


def words(parser, text, split=False):
    return conllu.parse(to_conllu(parser.parse(text), "1", split=split))[0]


@pytest.mark.parametrize("split", [False, True])
def test_it_passes_level_2_of_the_validator(parser, tmp_path, split):
    path, validator = tmp_path / "parsed.conllu", Path(sysconfig.get_path("scripts"), "udvalidate")
    path.write_text("".join(to_conllu(parser.parse(text), str(n), split=split) for n, text in enumerate(SENTENCES)))
    done = subprocess.run([validator, "--lang", "ta", "--level", "2", path], capture_output=True, text=True)
    assert (done.returncode, done.stderr.strip()) == (0, "*** PASSED ***")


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
