import pytest

from pattarai.core.errors import PattaraiError
from pattarai.grammar.loading import load_grammar
from pattarai.morphology import Morphology
from pattarai.morphology.tools.spelling.sandhi import Sandhi
from pattarai.parser import Parser
from pattarai.parser.generating.sampling.sampler import Sampler
from pattarai.parser.generating.wording import Joiner, Slot
from pattarai.workbench.workspace import builtin_folder

LETTERS = """
word A if form=a
word B if form=b
punctuation if upos=PUNCT
"""


@pytest.fixture(scope="module")
def sampler(parser):
    return Sampler(parser)


@pytest.fixture(scope="module")
def bare_morphology():
    return Morphology.load(builtin_folder("morphology", "empty"))


@pytest.fixture
def letters(bare_morphology, tmp_path):
    """A parser for some rules over the words a and b. A morphology with hardly any words keeps it quick."""

    def build(rules):
        (tmp_path / "rules.grammar").write_text(f"format 1{LETTERS}{rules}\n", "utf-8")
        return Parser(bare_morphology, load_grammar(tmp_path), tmp_path)

    return build


def texts(samples):
    return [sample.text for sample in samples]


def test_samples_are_distinct_known_words_that_parse_back_with_their_sandhi(parser, sampler):
    samples, sandhi = texts(sampler.sentences(25, most_words=5)), Sandhi(parser.morphology)
    assert len(set(samples)) == 25
    for text in samples:
        result = parser.parse(text)
        assert result.complete and not result.diagnostics and len(result.lattice.words) <= 5, text
        assert not any(leaf.reading.guessed for leaf in result.best.leaves), text
        words = [token.form for token in result.tokens]
        assert not any(map(sandhi.check, words, words[1:])), text


def test_a_seed_gives_the_same_samples_and_another_seed_others(sampler):
    first = texts(sampler.sentences(3, seed=7))
    assert first == texts(sampler.sentences(3, seed=7)) != texts(sampler.sentences(3, seed=8))


def test_an_accusative_doubles_the_consonant_of_its_verb_unless_a_comma_comes_between(morphology):
    joiner, verb = Joiner(morphology), Slot("பார்த்தான்")
    assert joiner.text([Slot("அவளை"), verb], ".") == "அவளைப் பார்த்தான்."
    assert joiner.text([Slot("அவளை", after=", "), verb]) == "அவளை, பார்த்தான்"


def test_samples_of_a_rule_use_it_and_the_shortest_come_first(letters):
    sampler = Sampler(letters("rule one: S -> A\nrule more: S -> B ^S\nrule pair: S -> A ^B"))
    samples = sampler.of_rule("more", 3)
    assert texts(samples)[0] == "b a."
    assert set(texts(samples)[1:]) == {"b b a.", "b a b."}
    assert {sample.use for sample in samples} == {"needed"}


def test_a_rule_that_adds_nothing_is_not_called_needed(letters):
    sampler = Sampler(letters("rule one: S -> A ^B\nrule copy: S -> A ^B @ 1"))
    assert [sample.use for name in ("one", "copy") for sample in sampler.of_rule(name, 5)] == ["best", "possible"]


def test_a_rule_gets_the_punctuation_that_it_asks_for(letters):
    grammar = 'feature pause: comma\nset pause=comma if after=","\nrule list: S -> A[pause=comma] ^B'
    assert texts(Sampler(letters(grammar)).sentences(5)) == ["a, b."]


def test_daughters_that_must_share_a_lemma_do(letters):
    sampler = Sampler(letters("word W if lemma=a|b\nrule doubled: S -> W[lemma=?x] ^W[lemma=?x]"))
    assert sorted(texts(sampler.of_rule("doubled", 2))) == ["a a.", "b b."]


def test_a_rule_that_needs_a_rare_word_gets_it_from_the_examples(letters):
    parser = letters("word SIGN if upos=SYM\nrule sum: S -> A ^SIGN")
    assert texts(Sampler(parser, lambda: ["b %"]).of_rule("sum", 1)) == ["a %."]


def test_the_samples_of_an_error_rule_get_its_diagnostic(letters):
    parser = letters('rule good: S -> A ^B\nrule bad: S -> ^B A @ 3 error order "a comes first"')
    sampler = Sampler(parser)
    assert (texts(sampler.sentences(5)), texts(sampler.of_rule("bad", 5))) == (["a b."], ["b a."])


@pytest.mark.parametrize(
    ("rules", "rule", "message"),
    [
        ("rule s: S -> ^S A", None, r"without end, since every S needs another S inside it \(the rule 's' at .*:5"),
        ("word C if upos=NOUN upos=VERB\nrule s: S -> A ^C", None, "no common word of the lexicon has the category C"),
        ("rule s: S -> A ^Missing", None, "generates nothing: no rule makes Missing"),
        ("feature f: x\nrule s: S -> A[f=x]", None, r"needs A\[f=x\], and no rule or common word makes one"),
        ("rule s: S -> A A A A A A A A ^B", None, "has at least 9 words, not 7. Raise --max-words"),
        ("rule s: S -> A\nrule aside: T -> B", "aside", "no chain of rules from S has a place for the T"),
        ("rule sentence: S -> A", "sentense", "There is no rule 'sentense'. Did you mean 'sentence'?"),
        (
            "feature f: x y\nset f=x if form=a\nset f=y if form=b\nrule s: S -> A[f=?f] ^B[f=?f]",
            None,
            "can go together",
        ),
    ],
)
def test_a_grammar_that_generates_nothing_is_told_why(letters, rules, rule, message):
    sampler = Sampler(letters(rules))
    with pytest.raises(PattaraiError, match=message):
        sampler.of_rule(rule, 1) if rule else list(sampler.sentences(1))


def test_a_sentence_that_needs_a_question_mark_gets_no_full_stop(letters):
    grammar = 'feature asks: yes\nset asks=yes if after="?"\nrule question: S -> A ^B[asks=yes]'
    assert texts(Sampler(letters(grammar)).sentences(1)) == ["a b?"]
