"""Each mistake is reported once, at the user's own file and line, and brings no false ones with it."""

import pytest

VERBS, NOUNS, FOMA, WORDS = "rules/verbs.rules", "morphs/nouns.json", "spelling/joins.foma", "lexicon/words.tsv"

MISTAKES = [
    # file, old text, new text, line, part of the message
    (VERBS, "root+tense+png", "root+tense+", 3, "expected"),
    (VERBS, "root+tense+png", "root+tense+pgn", 3, "'pgn' is neither"),
    (VERBS, "root+tense+png", "root+(tense+png", 3, "expected"),
    (VERBS, "root+tense+png", "root+tense+root", 3, "only stand once"),
    (VERBS, "root+tense+png", "root+tense+ஆன்", 3, "does not belong"),
    (VERBS, "root+tense+png", "root+tense+png+nom*", ("morphs/nouns.json", 11), "repeat without end"),
    (VERBS, "classes=verbs", "classes verbs", 1, "expected"),
    (VERBS, "classes=verbs", "# no classes", 3, "for no class"),
    (VERBS, "classes=verbs", "clases=v1,v11", 1, "expected"),
    (VERBS, "vpart > perfect", "vpart+perfect", 5, "another word"),
    (VERBS, "vpart > perfect", "vpart > png", 5, "a suffix"),
    (VERBS, "vpart > perfect", "loop\nloop = vpart+loop?+png", 6, "nested inside itself"),
    (NOUNS, '"marker": "ஐ"},', '"marker": "ஐ"}', 14, "not valid JSON"),
    (NOUNS, '"marker": "ஐ"', '"markr": "ஐ"', 13, "unknown field"),
    (NOUNS, '"marker": "ஐ"', '"marker": 3', 13, "must be text"),
    (NOUNS, '"marker": "ஐ"', '"marker": "ை"', 13, "vowel sign"),
    (NOUNS, '"marker": "ஐ"', f'"marker": "{"அ" * 1200}"', 13, "sounds long"),
    (NOUNS, '"label": "+acc"', '"label": "acc"', 13, "not a label"),
    (NOUNS, '"label": "+acc", ', "", 13, "needs a label"),
    (NOUNS, '"loc": {', '"acc": {', 14, "stands twice"),
    (NOUNS, '"nom": {', '"nom inative": {', 11, "cannot name"),
    (NOUNS, '"lemma": "joined"', '"lema": "joined"', 16, "unknown field"),
    ("morphs/verbs.json", '"continues": "v12"', '"continues": "v13"', 25, "has no rule"),
    (FOMA, "{உ} -> 0", "{உ -> 0", 3, "does not belong"),
    (FOMA, "{உ} -> 0", "{ு} -> 0", 3, "vowel sign"),
    (FOMA, "{உ} -> 0", "[{உ} -> 0", 3, "cannot read"),
    (FOMA, "{உ} -> 0", "0 -> {உ}", 3, "without end"),
    (FOMA, "Boundary _ Vowel ;", "Boundary _ Vowel", 4, "does not end in ';'"),
    (FOMA, "{உ} -> 0 || Consonant _ Boundary Vowel", "Trigger", 3, "no word would get through"),
    (FOMA, '"<drop>"', '"<dorp>"', 2, "no word contains"),
    (FOMA, "define Boundary", "defne Boundary", 1, "cannot begin"),
    (FOMA, '"+" | "#"', '"+" | | "#"', 1, "cannot read"),
    (FOMA, '"+" | "#"', '"+" | Nothing', 1, "not defined"),
    (WORDS, "படி\tv11", "படி\tv99", 3, "no rule for the class"),
    (WORDS, "படி\tv11", "படி\t", 3, "no class"),
    (WORDS, "படி\tv11", "\tv11", 3, "no lemma"),
    (WORDS, "படி\tv11", "படி படி\tv11", 3, "not in the script"),
    (WORDS, "படி\tv11", "pati\tv11", 3, "not in the script"),
    (WORDS, "fem rat", "fem rta", 8, "not a label"),
    (WORDS, "read", "read\tx\ty", 3, "more cells"),
    (WORDS, "lemma\t", "word\t", 1, "no header"),
    ("labels.tsv", "Gender=Neut", "Gender Neut", 21, "Name=Value"),
    ("labels.tsv", "label\t", "name\t", 1, "no header"),
    ("labels.tsv", "\timplied", "\timplide", 14, "unknown flag"),
    ("classes.tsv", "v11\tverbs\tverb\t", "v11\tverbs\tverb\tி", 3, "vowel sign"),
    ("classes.tsv", "class\t", "name\t", 1, "no header"),
    ("classes.tsv", "படி", "படி\tx", 3, "more cells"),
    ("shapes.tsv", "noun\t\tn-eli", "noun\t(\tn-eli", 3, "not well formed"),
    ("shapes.tsv", "noun\t\tn-eli", "noun\t\tn-elli", 3, "no rule"),
    ("guesses.tsv", "Front", "Fornt", 2, "not a set"),
    ("morphology.toml", 'name = "core"', "name = core", 12, "not valid TOML"),
    ("morphology.toml", 'name = "core"', 'nam = "core"', 12, "unknown setting"),
    ("morphology.toml", 'name = "core"', "name = 5", 12, "must be text"),
    ("morphology.toml", 'name = "core"', 'name = "added"', 12, "two layers"),
    ("morphology.toml", '"lexicon/*.tsv"', '"../*.tsv"', 14, "inside the morphology folder"),
    ("morphology.toml", "format = 1", "format = 2", 1, "newer"),
    ("script.toml", 'Front = "இ', 'Front = "இஇ', 7, "single sounds"),
    ("paradigms.toml", '"nom", "acc"', '"nom", "accc"', 13, "no label +accc"),
]


@pytest.mark.parametrize(("file", "old", "new", "line", "message"), MISTAKES, ids=lambda value: ascii(value)[:30])
def test_one_mistake_gives_one_error(folder, file, old, new, line, message):
    folder.replace(file, old, new)
    mistakes = folder.mistakes()
    assert [place for place, _ in mistakes] == ["{}:{}".format(*line if isinstance(line, tuple) else (file, line))]
    assert message in mistakes[0][1]


@pytest.mark.parametrize("file", [VERBS, NOUNS, FOMA, WORDS, "labels.tsv", "classes.tsv", "shapes.tsv", "script.toml"])
def test_a_file_in_another_encoding_is_one_error(folder, file):
    folder.write("spelling/later.foma", "regex Boundary -> Boundary ;")
    folder.write(file, b"\xa8\xe4 TSCII\n")
    assert folder.mistakes() == [(f"{file}:1", "this is not UTF-8 or UTF-16 text")]


def test_mistakes_in_every_kind_of_file_come_at_once(folder):
    folder.replace(VERBS, "tense+png", "tense+pgn")
    folder.replace("rules/nouns.rules", "plural+(nom|case)", "plural+(nom|case")
    folder.replace(NOUNS, '"marker": "ஐ"', '"marker": "ை"')
    folder.replace(FOMA, "{உ} -> 0", "{உ} -> -> 0")
    folder.replace(FOMA, "{ய்}", "ய்")
    folder.replace(WORDS, "fem rat", "fem rta")
    folder.replace("guesses.tsv", "Front", "Fornt")
    places = [
        "guesses.tsv:2",
        f"{WORDS}:8",
        f"{NOUNS}:13",
        "rules/nouns.rules:3",
        f"{VERBS}:3",
        f"{FOMA}:3",
        f"{FOMA}:4",
    ]
    assert [place for place, _ in folder.mistakes()] == places


def test_every_wrong_setting_is_found(folder):
    folder.replace("morphology.toml", "weight = 0", 'weight = "light"')
    folder.replace("morphology.toml", "guess = true", "guess = 1")
    folder.replace(VERBS, "tense+png", "tense+pgn")
    assert [place for place, _ in folder.mistakes()] == ["morphology.toml:13", "morphology.toml:19", f"{VERBS}:3"]


def test_a_morph_with_a_mistake_keeps_its_trigger(folder):
    folder.replace(NOUNS, "<drop>ங்கள்", "<drop>ிங்கள்")
    folder.replace(NOUNS, "<drop>த்து", "<drop>ித்து")
    assert [place for place, _ in folder.mistakes()] == [f"{NOUNS}:5", f"{NOUNS}:9"]


def test_a_mistake_that_runs_through_a_table_is_told_once(folder):
    folder.append(WORDS, "".join(f"{'க' * length}டி\tv99\n" for length in range(1, 41)))
    assert folder.mistakes() == [
        (f"{WORDS}:10", "there is no rule for the class 'v99' (and likewise in 39 later rows)")
    ]


def test_a_missing_file_is_named(folder):
    (folder.path / "guesses.tsv").unlink()
    assert folder.mistakes() == [("guesses.tsv:0", "cannot read the file: no such file or directory")]


def test_doubtful_things_are_warnings_at_their_lines(folder):
    folder.append(VERBS, "unused = png\nclasses=v99\nodd = root+png\n")
    folder.replace(NOUNS, "+loc", "+locative")
    warnings = {(warning.place.line, warning.message) for warning in folder.load().warnings}
    assert warnings == {
        (6, "no rule uses 'unused'"),
        (7, "the class 'v99' is not declared, and no word has it"),
        (14, "the label +locative is not declared"),
    }


def test_a_file_name_too_long_for_the_system(folder):
    folder.replace("morphology.toml", '["lexicon/', '["' + "a" * 3000 + "/")
    assert folder.mistakes() == [("morphology.toml:0", "a file's name here is too long")]
