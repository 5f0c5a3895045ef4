"""The meta-morph notation: the papers' layout, and our extensions."""

import shutil

# Written the way the papers print theirs: numbered lines, a list that runs on, a name used twice, runs of #.
PAPER_RULES = """\
1.classes=C1,C2,

C3,C61
2.commonLabels=+fin+sim+ind
3.v-plain=root+tense+png
##### with an increment #####
v-long=root+past1+euph+pngeuph
v-long=root+past2+euph+pngeuph
"""
# And their JSON: no outer braces, typographic quotes, and stray spaces.
PAPER_MORPHS = """\
”tense”: {
”past”: {
”past1”: {”label”:”+past=த்”, ”marker”:”த்”, ”classes”:[”C1”,”C61”]},
”past2”: {”label”:”+past= ”, ”marker”:” ட்”, ”classes”:[”C2”]}
},
”fut”: {”fut1”: {”label”: ”+fut=வ்”, ”marker”: ”வ்”, ”classes”: [”C3”]}}
}
"""
AGREEMENT = """{"png": {"3sgm": {"label": "+3sgm=ஆன்", "marker": "ஆன்"}}, "euph": {"label": "+euph", "marker": "அன்"},
"pngeuph": {"label": "+3sgm", "marker": "அன்"}}"""


def analyses(morphology, word):
    return [reading.analysis for reading in morphology.analyse(word, guess=False)]


def test_the_papers_rules_and_json_need_no_other_declarations(folder):
    for name in ("rules", "morphs", "spelling"):
        shutil.rmtree(folder.path / name)
        (folder.path / name).mkdir()
    for name in ("labels.tsv", "classes.tsv", "shapes.tsv", "paradigms.toml"):
        (folder.path / name).unlink()
    folder.replace("morphology.toml", "guess = true", "enabled = false")
    folder.write("rules/paper.rules", PAPER_RULES)
    folder.write("morphs/paper.json", PAPER_MORPHS)
    folder.write("morphs/agreement.json", AGREEMENT)
    folder.write("lexicon/words.tsv", "lemma\tclass\nசெய்\tC1\nஉண்\tC2\nகொல்\tC3\n")
    morphology = folder.load()
    assert analyses(morphology, "செய்தான்") == ["செய்|+fin|+sim|+ind|+past=த்|+3sgm=ஆன்"]
    assert analyses(morphology, "உண்டனன்") == ["உண்|+fin|+sim|+ind|+past=ட்|+euph=அன்|+3sgm=அன்"]
    assert analyses(morphology, "கொல்வான்") == ["கொல்|+fin|+sim|+ind|+fut=வ்|+3sgm=ஆன்"]
    assert analyses(morphology, "கொல்வனன்") == analyses(morphology, "செய்வான்") == []
    assert [form.text for form in morphology.generate("செய்+past+3sgm")] == ["செய்தான்"]


def test_optional_repeated_and_weighted_slots_at_any_level(folder):
    folder.append("rules/verbs.rules", "odd = root+past1\n  # a comment inside\n  +(1sg|3sgm)?+kal-again* @ 1.5\n")
    folder.write("morphs/more.json", '{"kal-again": {"label": "+pl", "marker": "கள்"}}')
    morphology = folder.load()
    assert analyses(morphology, "செய்த்") == ["செய்|+verb|+past=த்"]
    assert analyses(morphology, "செய்தான்கள்கள்") == ["செய்|+verb|+past=த்|+3sgm=ஆன்|+pl=கள்|+pl=கள்"]
    assert morphology.analyse("செய்த்")[0].weight == 1.5
    # No morph of the slot suits these classes. foma would take the dead end for the end of a word.
    assert analyses(morphology, "நட") == analyses(morphology, "நடந்த்") == []


def test_auxiliaries_chain_and_show_every_root(tiny):
    assert analyses(tiny, "செய்திருந்திருப்பேன்") == [
        "செய்|+verb|+vpart=து|+perf=இரு|+verb|+vpart=ந்து|+perf=இரு|+verb|+fin|+fut=ப்ப்|+1sg=ஏன்"
    ]


def test_a_class_may_share_its_name_with_a_join(folder):
    folder.append("rules/nouns.rules", "classes=second\nbare = root\n")
    folder.append("lexicon/words.tsv", "ஆமாம்\tsecond\n")
    assert analyses(folder.load(), "ஆமாம்") == ["ஆமாம்"]
