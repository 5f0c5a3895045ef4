"""Prefixes, circumfixes, reduplication, archiphonemes and layered features, in a made-up mixture of languages."""

import json

import pytest

from pattarai.morphology import Morphology, export_transducer, interlinear
from pattarai.morphology.transducers.libfoma import Transducer

LABELS = """label	gloss	features
noun		upos=NOUN Number=Sing
verb		upos=VERB
1sg	1SG	Person=1
past	PST	Tense=Past
ind	IND	Mood=Ind
perf	PRF	Aspect=Perf
nmlz	NMLZ	upos=NOUN
pl	PL	Number=Plur
echo	ECHO
my	1SG.POSS	Person[psor]=1 Number[psor]=Sing
casual		register=casual
"""
MORPHS = {
    "subject": {"label": "+1sg", "prefix": "ni"},
    "tense": {"label": "+past", "prefix": "li"},
    "mood": {"label": "+ind", "marker": "a"},
    "perfect": {"label": "+perf", "root": "wah", "continues": "v"},
    "nominal": {
        "label": "+nmlz",
        "ke-an": {"prefix": "ke", "marker": "an"},
        "per-i": {"prefix": "per", "marker": "i"},
        "pe": {"prefix": "pe"},
    },
    "plural": {"label": "+pl", "marker": "l<A>r"},
    "possessor": {"label": "+my", "marker": "ku"},
    "copy": {"label": "+pl", "marker": "-", "repeat": {}},
    "echo": {"label": "+echo", "marker": "-", "repeat": {"replace": "Consonant?", "with": "m"}},
}
FILES = {
    "morphology.toml": 'format = 1\n[[layer]]\nname = "core"\nfiles = ["lexicon/*.tsv"]\n',
    "script.toml": 'format = 1\nconsonants = "b d g h k l m n p r s t v w y"\nvowels = "a e i o u"\n'
    '[sets]\nDash = "-"\nFront = "e i"\n',
    "labels.tsv": LABELS,
    "classes.tsv": "class\tlabels\nn\tnoun\nv\tverb\n",
    "lexicon/words.tsv": "lemma\tclass\tgloss\nsom\tv\tread\nbuku\tn\tbook\nsayur\tn\tgreens\nev\tn\thouse\n",
    "morphs/all.json": json.dumps(MORPHS, indent=1),
    "rules/all.rules": "classes=v\nagreement = subject+tense?\nfinite = agreement+root+(mood|> perfect)\n"
    "bare = root+mood\nclasses=n\nplain = root+plural?+possessor?\nabstract = nominal+root+nominal+possessor?\n"
    "twice = root+(> copy|> echo)\n",
    "spelling/all.foma": 'regex "<A>" -> {e} || Front [Consonant | "+"]* _ ;\nregex "<A>" -> {a} ;\n'
    'regex {s} (->) {h} "<casual>" ;\n',
}


def write(folder, old="", new=""):
    for name, text in FILES.items():
        (folder / name).parent.mkdir(exist_ok=True, parents=True)
        (folder / name).write_text(text.replace(old, new), "utf-8")


@pytest.fixture(scope="module")
def mixture(tmp_path_factory):
    write(folder := tmp_path_factory.mktemp("mixture"))
    return Morphology.load(folder)


@pytest.mark.parametrize(
    ("word", "analysis"),
    [
        ("nilisoma", "som|+verb|+1sg=ni-|+past=li-|+ind=a"),
        ("nisomwaha", "som|+verb|+1sg=ni-|+perf=wah|+verb|+ind=a"),
        ("nihoma", "som|+verb|+casual|+1sg=ni-|+ind=a"),
        ("kebukuanku", "buku|+noun|+nmlz=ke-…-an|+my=ku"),
        ("pebuku", "buku|+noun|+nmlz=pe-"),
        ("buku-bukuku", "buku|+noun|+pl=buku|+my=ku"),
        ("sayur-mayur", "sayur|+noun|+echo=sayur"),
        ("ev-mevler", "ev|+noun|+echo=ev|+pl=l<A>r"),
        ("bukular", "buku|+noun|+pl=l<A>r"),
    ],
)
def test_words_are_analysed_and_generated_again(mixture, word, analysis):
    assert [reading.analysis for reading in mixture.analyse(word)] == [analysis]
    assert [form.text for form in mixture.generate(analysis)] == [word]


@pytest.mark.parametrize(
    "word", ["lisoma", "somani", "kebuku", "kebukui", "bukuan", "buku-sayur", "sayur-muku", "evlar", "nisomniwaha"]
)
def test_halves_and_copies_must_match(mixture, word):
    assert mixture.analyse(word) == []


def test_bare_labels_generate_every_kind_of_affix(mixture):
    def forms(request):
        return {form.text for form in mixture.generate(request)}

    assert forms("som+1sg+past+ind") == {"nilisoma"}
    assert forms("buku+nmlz") == {"kebukuan", "perbukui", "pebuku"}
    assert forms("ev+pl+my") == {"evlerku", "ev-evku"}


def test_features_of_a_copy_and_of_a_possessor(mixture):
    assert mixture.analyse("buku-bukuku")[0].feats == {"Number": "Plur", "Number[psor]": "Sing", "Person[psor]": "1"}


@pytest.mark.parametrize(
    ("word", "morphs", "glosses"),
    [
        ("nilisoma", "ni-li-som-a", "1SG-PST-read-IND"),
        ("kebukuan", "ke-buku-an", "NMLZ-book-NMLZ"),
        ("buku-bukuku", "buku~buku-ku", "book~PL-1SG.POSS"),
    ],
)
def test_glosses_follow_the_order_of_writing(mixture, word, morphs, glosses):
    assert interlinear(mixture, word, mixture.analyse(word)[0]) == (morphs, glosses)


def test_an_exported_transducer_has_the_prefixes(mixture, tmp_path):
    (tmp_path / "words.fst").write_bytes(export_transducer(mixture))
    assert Transducer(tmp_path / "words.fst").up("nilisoma") == ["+1sg=ni-|+past=li-|som|+verb|+ind=a"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("root+mood\n", "root+mood+subject\n", "'subject' holds a prefix"),
        ("bare = root+mood", "bare = mood+root", "'mood' holds a suffix"),
        ("nominal+root+nominal", "nominal+root", "'nominal' holds a circumfix"),
        ("bare = root+mood", "bare = (root|tense)+mood", "'root' can only stand once"),
        ("l<A>r", "l<A>r<I>", "no spelling rule says how <I> is written"),
        ("[psor]=1", "[psor=1", "features must be Name=Value pairs"),
        ('"repeat": {}', '"repeat": {"wiht": "m"}', "unknown field 'wiht'"),
    ],
)
def test_one_mistake_gives_one_message(folder, tmp_path, old, new, message):
    folder.path = tmp_path / "mixture"
    write(folder.path, old, new)
    assert [found[: len(message)] for _, found in folder.mistakes()] == [message]
