import pytest

from pattarai.core import SourceError
from pattarai.grammar.loading import load_grammar

BASE = "feature case: nom acc\nword N if upos=NOUN\nrule sentence: S -> N\n"  # lines 2 to 4


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("rule two: S -> N N", "exactly one head"),
        ("rule two: S -> ^N ^N", "exactly one head"),
        ("rule two: S -> N ^N?", "the head cannot be optional"),
        ("rule sentence: S -> N ^N", "already a rule 'sentence'"),
        ("rule loop: S -> N? ^S", "can go round without using up a word"),
        ("rule two: S[case=?c] -> N ^N", "no daughter binds the variable ?c"),
        ("rule two: S -> N[case=nom, case=acc] ^N", "no value of 'case'"),
        ("rule two: S -> N[case!=?c] ^N", "stands only after '!='"),
        ("preference far heavy", "'heavy' is not a weight"),
        ("feature case: gen", "declared twice"),
        ("beam 0 beyond 3", "above 0"),
        ("change passive: object ->", "no frames to change"),
        ("frame a: object[case=?c]", "only a rule can have variables"),
        ("frame none:", "already a frame 'none'"),
        ("rule two: S -> N ^N:!object", "a head cannot be refused"),
        ("rule two: S -> N[lemma=?x] ^N[form=?x]", "joins 'lemma' and 'form'"),
        ('rule two: S -> N ^N error case "no" fix head[acc]', "does not say what to do with 'acc'"),
        ("link N: head = subject", "not a role that a link can fill"),
        ("link N: predicate = subject", "predicate = head"),
        ("rare if weight>=1", "only 'behind'"),
        ("rlue two: S -> N ^N", "Did you mean 'rule'"),
        ("rule two S -> N ^N", "':'"),
    ],
)
def test_a_mistake_is_refused_at_its_line(parser_for, statement, message):
    with pytest.raises(SourceError) as caught:
        parser_for(BASE + statement)
    (problem,) = caught.value.problems
    assert problem.place.file.endswith("rules.grammar")
    assert problem.place.line == 5
    assert message in str(problem)


def test_all_mistakes_come_at_once(parser_for):
    with pytest.raises(SourceError) as caught:
        parser_for(BASE + "rule a: S -> N N\nrule b ->\npreference far heavy")
    assert [problem.place.line for problem in caught.value.problems] == [5, 6, 7]


def test_a_longer_cycle_names_each_rule(parser_for):
    with pytest.raises(SourceError, match=r"(?s)(down.*up|up.*down)"):
        parser_for(BASE + "rule down: A -> S\nrule up: S -> A")


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("rule two: S -> NC ^N", "no rule makes the category 'NC'"),
        ("rule two: LOST -> N ^N", "'LOST' cannot be reached from S"),
        ("rule two: S -> N[kase=nom] ^N", "the feature 'kase' is not declared"),
        ("rule two: S -> N[case=nmo] ^N", "'nmo' is not a declared value"),
        ("rule two: S -> N ^N @ far", "there is no preference 'far'"),
        ("frame a: objetc", "no rule makes the role 'objetc'"),
        ("argument objetc", "no rule makes the role 'objetc'"),
        ("link N: subject = head.objetc", "no rule makes the role 'objetc'"),
        ("rule two: S -> N:!object ^N", "no frame has the role 'object'"),
        ('rule two: S -> N ^N error case "no" fix head[+plural -case]', "never produces the label +plural"),
        ("finding case: kase", "the feature 'kase' is not declared"),
        ("preference far 1", "no rule uses the preference"),
        ("set case=acc if +accusative", "never produces the label +accusative"),
        ("set case=acc if Case=Accusative", "no word ever has Case=Accusative"),
    ],
)
def test_a_doubtful_statement_gets_a_warning(parser_for, statement, message):
    (warning,) = [found for found in parser_for(BASE + statement).warnings if found.place.file.endswith(".grammar")]
    assert warning.place.line == 5
    assert message in warning.message


@pytest.mark.parametrize(("first_line", "message"), [("format 3", "upgrade"), ("", "does not state its format")])
def test_the_format_must_be_one_that_is_known(tmp_path, first_line, message):
    (tmp_path / "all.grammar").write_text(f"{first_line}\n{BASE}")
    with pytest.raises(SourceError, match=message):
        load_grammar(tmp_path)


def test_the_tamil_grammar_has_no_warnings(parser):
    assert parser.warnings == []
