import random
import subprocess
import sysconfig
from pathlib import Path

from pattarai.parser.output.ud_tree import Word, make_well_formed

TAGS = "NOUN PROPN PRON NUM VERB AUX ADJ ADV DET ADP CCONJ SCONJ PART INTJ SYM X"
RELATIONS = "nsubj csubj obj obl advmod nummod det case mark aux cop cc conj appos flat nmod acl dep"


def random_tree(chance):
    """Any word may depend on any other, in any relation, and arcs may cross."""
    size = chance.randint(1, 10)
    order = chance.sample(range(1, size + 1), size)
    words = {order[0]: Word(order[0], order[0], "a", "a", "VERB", {}, 0, "root")}
    for number in order[1:]:
        is_mark = chance.random() < 0.3
        upos, relation = (
            chance.choice(names.split()) for names in (("PUNCT", "punct") if is_mark else (TAGS, RELATIONS))
        )
        words[number] = Word(
            number, number, "," if is_mark else "a", "a", upos, {}, chance.choice(list(words)), relation
        )
    return [words[number] for number in sorted(words)]


def test_any_tree_is_brought_to_level_3_of_the_validator(tmp_path):
    chance, lines = random.Random(0), []
    for number in range(300):
        words = random_tree(chance)
        make_well_formed(words, set())
        lines += [f"# sent_id = {number}", f"# text = {' '.join(word.form for word in words)}"]
        lines += [f"{w.number}\t{w.form}\ta\t{w.upos}\t_\t_\t{w.head}\t{w.relation}\t_\t_" for w in words] + [""]
    (path := tmp_path / "trees.conllu").write_text("\n".join(lines) + "\n")
    validator = Path(sysconfig.get_path("scripts"), "udvalidate")
    done = subprocess.run([validator, "--lang", "ud", "--level", "3", path], capture_output=True, text=True)
    assert done.returncode == 0, [line for line in done.stderr.splitlines() if "WARNING" not in line]


def test_the_grammars_subject_stays_and_another_is_dislocated():
    words = [Word(n, n, "a", "a", "NOUN", {}, 3, "nsubj") for n in (1, 2)] + [
        Word(3, 3, "a", "a", "VERB", {}, 0, "root")
    ]
    make_well_formed(words, {1})
    assert [word.relation for word in words] == ["nsubj", "dislocated", "root"]
