"""The API's requests and answers. The records are those that the commands print with --format json."""

from pydantic import BaseModel, ConfigDict, Field

MOST_PARSES = 20
MOST_TYPED = 2000  # characters


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid")


class TextRequest(Request):
    text: str = Field(min_length=1)


class AnalyseRequest(TextRequest):
    guess: bool = Field(True, description="Guess the readings of words that the lexicon lacks.")


class GenerateRequest(Request):
    analysis: str = Field(min_length=1, description="A full analysis, or LEMMA+label+label.")
    guess: bool = Field(True, description="Inflect a lemma that the lexicon lacks.")


class SentencesRequest(TextRequest):
    lines: bool = Field(False, description="Let no sentence go on into the next line.")


class ParseRequest(TextRequest):
    lines: bool = Field(False, description="Take each non-empty line as exactly one sentence.")
    n: int = Field(1, ge=1, le=MOST_PARSES, description="How many trees to give for each sentence.")
    pictures: bool = Field(False, description="Add each tree as SVG.")


class TypedRequest(Request):
    text: str = Field(min_length=1, max_length=MOST_TYPED)
    unfinished: bool = Field(False, description="The last word is still being typed: end `text` with its first offer.")


class Record(BaseModel):
    model_config = ConfigDict(extra="allow")


class Error(Record):
    error: str = Field(description="What is wrong, fit to show.")


class Reading(Record):
    analysis: str
    lemma: str
    upos: str
    feats: dict[str, str] = Field(description="Universal Dependencies features.")
    guessed: bool
    weight: float = Field(description="Lower is likelier.")
    layer: str
    value: int | float | None = Field(None, description="Only for a numeral.")


class Word(Record):
    word: str
    analyses: list[Reading] = Field(description="Best first.")
    line: int
    column: int
    start: int
    end: int


class Words(Record):
    words: list[Word]


class Forms(Record):
    analysis: str
    forms: list[str] = Field(description="Standard ones first.")
    analyses: list[str] = Field(description="The full analysis of each form.")
    guessed: bool


class Leaf(Record):
    label: str
    role: str | None = None
    position: int = Field(description="Counts tokens from 1.")
    form: str
    lemma: str
    analysis: str
    upos: str
    guessed: bool
    head: int = Field(description="The position of the word that this one depends on, or 0.")
    relation: str
    features: dict[str, str] = Field(description="The grammar's features, with alternative values joined by '|'.")


class Phrase(Record):
    label: str
    role: str | None = None
    features: dict[str, str] = Field(description="The grammar's features, with alternative values joined by '|'.")
    children: "list[Phrase | Leaf]"


class Subject(Record):
    predicate: int
    subject: int | None
    reason: str


class Argument(Record):
    predicate: int
    role: str
    argument: int


class Parse(Record):
    score: float = Field(description="Lower is better.")
    subjects: list[Subject]
    arguments: list[Argument]
    tree: Phrase
    svg: str | None = Field(None, description="Only if pictures were asked for.")


class Diagnostic(Record):
    code: str
    positions: list[int]
    message: str
    replace: int | None = Field(description="The position of the word that a suggestion would replace.")
    suggestions: list[str]


class Sentence(Record):
    text: str
    tokens: list[str]
    offsets: list[tuple[int, int]] = Field(description="Of each token in `text`, in code points.")
    complete: bool = Field(description="If false, the one parse holds fragments.")
    count: int
    diagnostics: list[Diagnostic]
    limit: str | None = Field(None, description="The parser's limit that the sentence went past, if any.")
    parses: list[Parse] = Field(description="Best first.")


class Sentences(Record):
    sentences: list[Sentence]


class Located(Record):
    line: int
    column: int
    start: int = Field(description="In the request's text, in code points from 0.")
    end: int


class Finding(Located):
    word: str
    kind: str = Field(description="spelling, sandhi, or the code of a grammatical error, such as agreement.")
    suggestions: list[str]
    message: str


class Findings(Record):
    findings: list[Finding]


class Entity(Located):
    text: str
    lemma: str
    type: str


class Entities(Record):
    entities: list[Entity]


class Number(Record):
    digits: str
    words: str
    value: int | float
    ending: str


class Typed(Record):
    text: str = Field(description="In the language's script, or as it was given if it is not romanised.")
    how: str = Field(description="The romanisation that it was read in; empty if none.")
    offers: list[str] = Field(description="For a Latin word at the very end of the text, likeliest first.")


class Status(Record):
    workspace: str
    revision: int = Field(description="Goes up whenever the workspace's files change.")
    problems: list[str] = Field(description="Mistakes in the files. While there are any, the last good build answers.")
    examples: list[str]
