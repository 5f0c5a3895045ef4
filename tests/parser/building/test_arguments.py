import pytest

from pattarai.parser.trees import Argument
from pattarai.testsuites.format.items import Expectation, Item
from pattarai.testsuites.running.sentence_checks import faults_in
from pattarai.workbench.tui.panes.parse_rows import subject_rows

GRAMMAR = """
    feature case: nom acc
    feature vform: finite relative infinitive converb
    feature subject object control: yes
    frame intransitive:
    frame transitive: object
    set frames=transitive if form=bought|buy|buys|tells
    set frames=intransitive if form=fallen|falls|tries|going
    set control=yes if form=tells
    word N[case=nom] if form=he|she|book
    word N[case=acc] if form=it|her|that
    word V[vform=relative] if form=bought|fallen
    word V[vform=infinitive] if form=buy
    word V[vform=converb] if form=going
    word V[vform=finite] if form=buys|falls|tries|tells
    word LIFTED if form=this
    category ADJC:

    rule noun: NC -> ADJC:relative? ^N
    rule relative: ADJC -> Clause[vform=relative]
    rule verb: Clause -> V
    rule subject: Clause[subject=yes] -> NC[case=nom]:subject ^Clause[subject=none]
    rule object: Clause[object=yes] -> NC[case=acc]:object ^Clause[object=none]
    rule dependent: Clause -> Clause[vform=infinitive|converb]:circumstance ^Clause[vform!=relative]
    rule lifted: Clause -> LIFTED:scrambled ^Clause[vform=finite]
    rule remnant: Gapped -> NC[case=nom]:subject ^NC[case=acc]:object
    rule sentence: S -> ^Clause[vform=finite] Gapped:gapped?
    preference outer 1: subject of Clause[vform=infinitive]
    preference outer 1: object[case=acc] of Clause[vform=infinitive, object=none, control=none]
    preference inner -1: subject of Clause[vform=relative|converb]
    preference early 0.1: circumstance of Clause[vform=infinitive|converb]
    clause Clause
    relation nsubj for subject
    relation obj for object
    relation dep for relative/circumstance/scrambled/gapped

    link relative[vform=relative]: object|subject = head
    link circumstance: object = head.scrambled
    link circumstance[vform=converb]: head.subject = subject
    link circumstance of Clause[control=yes]: subject = head.object
    link circumstance: subject = head.subject
    link gapped: predicate = head
"""


@pytest.fixture
def arguments(parser_for):
    parser = parser_for(GRAMMAR)

    def found(text):
        words = ["", *text.split()]
        parse = parser.parse(text).best
        return ", ".join(f"{words[a.predicate]} {a.role} {words[a.argument]}" for a in parse.arguments)

    return found


def test_a_gap_is_the_first_role_that_is_free_and_in_a_frame(arguments):
    assert arguments("he bought book falls") == "bought subject he, bought object book, falls subject book"
    assert arguments("fallen book falls") == "fallen subject book, falls subject book"
    assert arguments("he fallen book falls") == "fallen subject he, falls subject book"


def test_control_and_shared_subjects_go_down_and_up(arguments):
    assert arguments("he buy tries") == "buy subject he, tries subject he"
    assert arguments("he her buy tells") == "buy subject her, tells subject he, tells object her"
    assert arguments("he going buy tries") == "going subject he, buy subject he, tries subject he"


def test_a_scrambled_word_belongs_to_the_lower_verb_only(arguments):
    assert arguments("this he buy tries") == "buy object this, buy subject he, tries subject he"


def test_a_gapped_clause_gives_its_words_to_the_verb(arguments):
    assert arguments("he it buys she that") == "buys subject he, buys object it, buys subject she, buys object that"


def test_arguments_have_relations_and_a_record(parser_for):
    parse = parser_for(GRAMMAR).parse("bought book falls").best
    assert parse.arguments[0] == Argument(1, "object", 2, "obj")
    assert parse.to_json()["arguments"][0] == {"predicate": 1, "role": "object", "argument": 2}


def test_the_parse_pane_lists_them_under_their_predicate(parser_for):
    rows = subject_rows(parser_for(GRAMMAR).parse("he bought book falls").best)
    assert "".join(span.text for span in list(rows)[1].spans) == "  object book from outside its clause"


def test_a_suite_item_can_assert_them(parser_for):
    result = parser_for(GRAMMAR).parse("he bought book falls")
    asserted = ["object book of bought", "subject book", "object none", "object he of bought", "subject none", "x he"]
    item = Item(result.text, expectations=tuple(Expectation("argument", value) for value in asserted))
    assert faults_in(item, result, result.best) == [
        "object of bought: expected he, found book",
        "subject of falls: expected none, found book",
        "argument: the grammar reports no role 'x', but only subject, object",
    ]
