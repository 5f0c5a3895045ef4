"""The cache, the last good build, the two libraries, and threads."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from pattarai.morphology import Morphology
from pattarai.morphology.compiler.foma import jobs
from pattarai.morphology.transducers import libfoma as foma


def compiled(folder):
    heard = []
    folder.load(heard.append)
    return heard


def test_the_cache_goes_by_content_not_by_path_or_time(folder, tiny):
    os.utime(folder.path / "rules/verbs.rules", (0, 0))
    assert compiled(folder) == []
    assert folder.load().model.key == tiny.model.key


def test_an_edit_that_keeps_size_and_time_is_seen_and_rebuilds_only_its_layer(folder):
    path = folder.path / "lexicon/words.tsv"
    before = path.stat()
    folder.replace("lexicon/words.tsv", "எலி", "உளி")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert compiled(folder) == ["compiling the core layer"]
    assert folder.load().analyse("உளியை", guess=False)
    assert not folder.load().analyse("எலியை", guess=False)


def test_a_comment_compiles_nothing(folder):
    folder.append("rules/verbs.rules", "# a remark\n")
    folder.append("spelling/joins.foma", "# another\n")
    assert compiled(folder) == []


def test_the_last_good_build_outlives_a_mistake(folder):
    assert Morphology.last_good(folder.path) is None
    folder.load()
    folder.append("rules/verbs.rules", "broken = root+\n")
    assert folder.mistakes()
    assert Morphology.last_good(folder.path).analyse("படித்தான்")[0].lemma == "படி"


@pytest.mark.parametrize("pattern", ["*.model", "*.entries", "*-Words.fst"])
def test_a_damaged_cache_is_built_again(folder, tiny_cache, tmp_path, monkeypatch, pattern):
    cache = shutil.copytree(tiny_cache, tmp_path / "cache")
    monkeypatch.setenv("PATTARAI_CACHE", str(cache))
    for path in cache.glob(pattern):
        path.write_bytes(path.read_bytes()[:40])
    assert folder.load().analyse("மரத்தை", guess=False)[0].lemma == "மரம்"


def in_child(folder, cache, library):
    script = (
        "import sys; from pattarai.morphology import Morphology; m = Morphology.load(sys.argv[1]);"
        "from pattarai.morphology.transducers import libfoma;"
        "print(libfoma.library()._name, m.generate(m.analyse(sys.argv[2])[0].analysis)[0].text)"
    )
    variables = os.environ | {"PATTARAI_LIBFOMA": library, "PATTARAI_CACHE": str(cache), "PYTHONUTF8": "1"}
    command = [sys.executable, "-P", "-c", script, str(folder.path), "செய்திருப்பான்"]
    return subprocess.run(command, env=variables, capture_output=True, encoding="utf-8")


def test_the_bundled_library_reads_what_the_default_one_built(folder, tiny_cache, monkeypatch):
    monkeypatch.setenv("PATTARAI_LIBFOMA", "bundled")
    if not foma._candidates():
        pytest.skip("no libfoma is bundled for this platform")
    library, word = in_child(folder, tiny_cache, "bundled").stdout.rsplit(maxsplit=1)
    assert "foma_with_lib" in library
    assert word == "செய்திருப்பான்"


def test_a_built_morphology_loads_without_the_compiler(folder, tiny_cache):
    script = (
        "import sys; from pattarai.morphology import Morphology; Morphology.load(sys.argv[1]).analyse('a');"
        "print(*sys.modules)"
    )
    command = [sys.executable, "-P", "-c", script, str(folder.path)]
    modules = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "pattarai.morphology.analyser" in modules
    assert not modules & {"lark", "subprocess", "pattarai.morphology.compiler.build"}


def test_without_a_library_the_error_says_what_to_install(folder, tmp_path):
    assert "apt install libfoma0" in in_child(folder, tmp_path / "fresh", str(tmp_path / "none.so")).stderr


def test_threads_share_one_morphology(folder, tiny):
    words = [f"{'க' * n}{word}" for n in range(40) for word in ("படித்திருந்தான்", "மரங்களில்", "எலியிலையை", "அரசி")]

    def work(morphology, word):
        return [(r.analysis, [form.text for form in morphology.generate(r.analysis)]) for r in morphology.analyse(word)]

    shared, interval = folder.load(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            together = list(pool.map(lambda word: work(shared, word), words))
    finally:
        sys.setswitchinterval(interval)
    assert together == [work(tiny, word) for word in words]


def test_two_builds_of_one_folder_at_once(folder):
    folder.append("lexicon/words.tsv", "கிளி\tnoun\n")
    with ThreadPoolExecutor(2) as pool:
        both = list(pool.map(lambda _: folder.load(), range(2)))
    assert all(morphology.analyse("கிளியை", guess=False) for morphology in both)


def test_a_new_spelling_rule_compiles_no_other_rule_and_no_stems(folder, monkeypatch):
    made, run = [], jobs.run
    monkeypatch.setattr(jobs, "run", lambda job, *rest: (made.append(job.results), run(job, *rest)))
    folder.write("spelling/a-first.foma", "regex {எலி} -> {எளி} || .#. _ ;\n")
    assert folder.load().analyse("எளியை", guess=False)[0].lemma == "எலி"
    assert made[:2] == [["SpellingRule1"], ["Grammar"]]
    assert {name for results in made[2:] for name in results} == {"Words"}


def test_of_rules_that_are_composed_together_the_one_that_lets_nothing_through_is_blamed(folder):
    folder.write("spelling/z.foma", 'regex {க்} -> {க்} ;\nregex "+"^9 ;\nregex {ப்} -> {ப்} ;\n')
    assert folder.mistakes() == [("spelling/z.foma:2", "this matches nothing, so no word would get through it")]


def test_a_bad_definition_after_the_last_rule_is_reported(folder):
    folder.write("spelling/z.foma", "define Spare [{க்} | ;\n")
    assert folder.mistakes() == [("spelling/z.foma:1", "foma cannot read this statement")]
