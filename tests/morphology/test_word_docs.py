"""The examples in the pages on words are true."""

import re
import shlex
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    found = re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", (DOCS / page).read_text("utf-8"))
    return [text for name, text in found if name == language]


def test_the_python_and_generate_examples(run, morphology):
    (code,) = blocks("guides/words.md", "python")
    exec(code, {})
    for session in "".join(blocks("guides/words.md", "console")[:2]).split("$ ")[1:]:
        command, _, output = session.partition("\n")
        assert run(*shlex.split(command)[1:]).stdout == output


def test_the_example_analysis(morphology):
    analysis = blocks("reference/labels.md", "")[0].strip()
    assert analysis in [reading.analysis for reading in morphology.analyse("வெட்டிக்கொண்டிருந்தான்")]


def test_the_notations_examples_compile(folder):
    rules, spelling = blocks("reference/morphology-notation.md", "")
    folder.write("rules/verbs.rules", rules)
    folder.write("spelling/joins.foma", 'regex {உ} -> 0 || Consonant _ "#" Vowel ;\n' + spelling)
    folder.write("morphs/verbs.json", blocks("reference/morphology-notation.md", "json")[0])
    folder.write("paradigms.toml", "format = 1\n" + blocks("reference/morphology-notation.md", "toml")[0])
    markers = {"png": "ஆன்", "euph": "அன்", "pngeuph": "அள்", "vpart": "து", "emphatic": "ஏ", "additive": "உம்"}
    morphs = (f'"{name}": {{"label": "+{name}", "marker": "{marker}"}}' for name, marker in markers.items())
    folder.write("morphs/more.json", ",".join(morphs))
    folder.append("labels.tsv", "pres\n")
    reading = folder.load().analyse("செய்திருந்தானும்")[0]
    assert reading.analysis == "செய்|+verb|+complex|+vpart=து|+perf=இரு|+verb|+fin|+past=ந்த்|+png=ஆன்|+additive=உம்"
