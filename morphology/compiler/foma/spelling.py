"""Spelling files: foma `define` and `regex` statements, checked for the mistakes that foma passes in silence."""

import re
from collections.abc import Iterator
from itertools import chain, cycle, islice
from pathlib import Path

from ....core.cache import Cache, digest
from ....core.errors import Place, Problems, SourceError, did_you_mean
from ....core.files import read_source, source_files
from ...model import JOIN_PROBE, SUFFIX_BOUNDARY, VARIANT, WORD_BOUNDARY
from ...text.script import Script
from ..foma_symbols import any_of, string_of
from ..notation.inventory import SPECIAL_SYMBOL, TRIGGER, checked_sounds
from .jobs import Job, Step

_TOKEN = re.compile(
    r"""(?P<space>\s+) | (?P<operator>\.\#\.|\.[oOPpx]\.|\.[ulir]\b|\^(?:[<>]?\d+|\{\d+,\d+\})) | (?P<comment>\#.*)
      | (?P<sounds>\{[^{}\n]*\}) | (?P<quoted>"[^"\n]*"|%\S) | (?P<name>[A-Za-z][A-Za-z0-9]*)
      | (?P<bare>[^\x00-\x7f]+|[1-9]) | (?P<end>;) | (?P<other>.)""",
    re.VERBOSE,
)
_OPERATOR_CHARACTERS = frozenset("[]()|&-~\\$*+?/_,:.<>@=0")
_ENDLESS_INSERTION = re.compile(r"(^|,)\s*(0|\[\s*0?\s*\])\s*(\(\s*)?@?-\s*>")
_DOUBLED_ARROW = re.compile(r"-\s*>\s*\)?\s*\(?\s*@?-\s*>")  # some builds of foma take it for one arrow
_PROBE_SYLLABLES = 12
# An arrow that leaves a choice, with the [..] before it or the ... after it if the rule only inserts.
_OPTIONAL_ARROW = re.compile(r"(?P<insertion>\.\s*\]\s*)?\(\s*(?:@?-?>@?|<-)\s*\)(?P<markup>\s*\.\.\.)?")
_NO_SYMBOL = "<@>"  # in no word, and not a possible trigger
_CHECK = "Erased"  # after a rule's name, the name of the step that checks it
_KEYWORDS = ("define", "regex")
_Token = tuple[str, str, Place]


def spelling_job(folder: Path, script: Script, triggers: set[str], all_triggers: bool, problems: Problems) -> Job:
    """One network for each rule, in the order of their files. Composed ahead, they would have millions of arcs.

    `triggers` are all the symbols in angle brackets that a rule may name, archiphonemes and registers among them.
    `all_triggers` is False where a file that may hold more of them could not be read.
    """
    markers = {SUFFIX_BOUNDARY, WORD_BOUNDARY, VARIANT, *triggers}
    steps = [Step("regex", name, any_of(members)) for name, members in script.sound_sets.items()]
    steps.append(Step("regex", "Trigger", any_of({VARIANT, *filter(TRIGGER.fullmatch, triggers)})))
    reader = FomaReader(script, markers, {step.name for step in steps}, problems)
    reader.any_trigger = not all_triggers
    # With every symbol named, a network has no `?` arcs, and reads each trigger as one symbol.
    steps.append(Step("regex", "SpellingInput", any_of({*script.alphabet, *markers, JOIN_PROBE}) + "*"))
    rules: list[str] = []
    probe = _long_stem(script)
    files, definitions = [], digest(*(part for step in steps for part in step[1:3]), probe)
    for path in source_files(folder, "spelling/*.foma"):
        with problems.collecting():
            for name, regex, place in reader.statements(path):
                if name:
                    steps.append(Step("regex", name, regex, place))
                    definitions = digest(definitions, name, regex)
                else:
                    rules.append(rule := f"SpellingRule{len(rules) + 1}")
                    files.append(f"{digest(definitions, regex)}-SpellingRule.fst")
                    erased = f"{probe} .o. {rule} .o. ?^<{_PROBE_SYLLABLES}"
                    steps += [
                        Step("regex", rule, regex, place),
                        Step("regex", rule, f"SpellingInput .o. {rule}", place),
                        Step("erasure", f"{rule}{_CHECK}", erased, place),
                    ]
    if files:  # so that a definition after the last rule is checked too
        files[-1] = f"{digest(files[-1], definitions)}-SpellingRule.fst"
    return Job(steps, rules, "upper", tuple(files))


def without_compiled_rules(spelling: Job, store: Cache) -> Job:
    """The job for only those rules that the cache lacks, so that an edit to one does not compile them all."""
    files = dict(zip(spelling.results, spelling.file_names, strict=True))
    done = {rule for rule, file in files.items() if store.find(file)}
    steps = [step for step in spelling.steps if step.name.removesuffix(_CHECK) not in done]
    pending = [rule for rule in files if rule not in done]
    return Job(steps, pending, spelling.sort, tuple(map(files.__getitem__, pending)))


def symbols_named(spelling: Job) -> set[str]:
    """The triggers, archiphonemes and registers that the spelling files mention."""
    statements = (step.text for step in spelling.steps if step.place)
    return set(SPECIAL_SYMBOL.findall(" ".join(statements)))


def _long_stem(script: Script) -> str:
    """Varied syllables in any close context. A rule that erases most of them would make look-up search for ever."""
    syllables = islice(zip(cycle(script.consonants), cycle(script.vowels)), _PROBE_SYLLABLES)
    return (
        f"[?^<4 {string_of(chain.from_iterable(syllables))} ?^<4]" if script.consonants and script.vowels else "~[?*]"
    )


class FomaReader:
    def __init__(self, script: Script, markers: set[str], names: set[str], problems: Problems) -> None:
        self._script, self._markers, self._names, self._problems = script, markers, names, problems
        self.any_trigger = False
        self._any_name = False  # set once a file or a statement is lost, which may have defined more

    def statements(self, path: Path) -> Iterator[tuple[str, str, Place]]:
        """Each sound statement's name ('' for a rule) and regex."""
        statement: list[_Token] = []
        try:
            tokens = list(_tokens(path))
        except SourceError:
            self._any_name = True
            raise
        for token in tokens:
            kind, text, _ = token
            if statement and (kind == "end" or text in _KEYWORDS):
                yield from self._statement(statement) if kind == "end" else self._unfinished(statement)
                statement = []
            if kind != "end":
                statement.append(token)
        if statement:
            yield from self._unfinished(statement)

    def _unfinished(self, statement: list[_Token]) -> list[tuple[str, str, Place]]:
        """Another mistake in the statement, such as an unclosed quote, may be what hides its semicolon."""
        errors = len(self._problems.errors)
        read = list(self._statement(statement))
        if len(self._problems.errors) == errors:
            self._problems.error(statement[-1][2], "the statement does not end in ';'", "Add the semicolon.")
        return read

    def _statement(self, tokens: list[_Token]) -> Iterator[tuple[str, str, Place]]:
        (_, keyword, place), *body = tokens
        name = body.pop(0)[1] if keyword == "define" and body and body[0][0] == "name" else ""
        if keyword not in _KEYWORDS or not body or (keyword == "define" and not name):
            hint = "Write `regex RULE ;` for a rule, or `define Name EXPRESSION ;` to name a part of one."
            self._problems.error(place, f"a statement cannot begin with '{keyword}' like this", hint)
            self._names.update(text for kind, text, _ in tokens[:2] if kind == "name")  # a misspelt `define`
            return
        errors = len(self._problems.errors)
        if stray := next((token for token in body if token[0] == "other" and token[1][-1] in '{}"'), None):
            body = [stray]  # what follows an unclosed brace or quote is not worth judging
        regex = "".join(self._translate(token) for token in body)
        self._names.add(name)
        if _ENDLESS_INSERTION.search(regex):
            hint = "To insert once, write [..] -> X in place of 0 -> X."
            self._problems.error(place, "this rule can insert text without end", hint)
        if _DOUBLED_ARROW.search(regex):
            self._problems.error(place, "this rule has two arrows in a row", "Remove one of them.")
        if len(self._problems.errors) == errors:
            yield name, _OPTIONAL_ARROW.sub(_mend_optional, regex), place

    def _translate(self, token: _Token) -> str:
        kind, text, place = token
        if kind == "sounds":
            with self._problems.collecting():
                return string_of(checked_sounds(text[1:-1], self._script, place, "text"))
        elif kind == "bare" or (kind == "quoted" and not text.isascii()):
            hint = f"Write it in braces: {{{text.strip(chr(34) + '%')}}}"
            self._problems.error(place, f"foma would read {text} as one symbol, and the rule would never fire", hint)
        elif kind == "quoted" and (symbol := text.strip('"').removeprefix("%")) not in self._markers:
            if symbol not in self._script.alphabet and not (self.any_trigger and SPECIAL_SYMBOL.fullmatch(symbol)):
                hint = did_you_mean(symbol, self._markers, "A trigger must stand in some morph's or class's marker.")
                self._problems.error(place, f"no word contains the symbol {text}", hint)
        elif kind == "name" and text not in self._names and not self._any_name:
            hint = did_you_mean(text, self._names, "Define it above.")
            if self._script.is_native(text) and text.islower():
                hint = f"If you mean the letters, write them in braces: {{{text}}}"
            self._problems.error(place, f"'{text}' is not defined", hint)
        elif kind == "other" and text[-1] not in _OPERATOR_CHARACTERS:
            self._problems.error(place, f"{text[-1]!r} does not belong here", "Close each brace and quote on its line.")
        return f" {text} " if kind == "name" else text


def _mend_optional(arrow: re.Match[str]) -> str:
    """foma drops a symbol that seems only to be copied, and with it `a b (->) a c`.

    Where something else can also become `a c`, the `a` is kept.
    """
    return arrow[0] if arrow["insertion"] or arrow["markup"] else f' | "{_NO_SYMBOL}" {arrow[0]}'


def _tokens(path: Path) -> Iterator[_Token]:
    for number, line in enumerate(read_source(path).split("\n"), 1):
        space = " "
        for match in _TOKEN.finditer(line):
            kind = match.lastgroup or ""
            if kind in ("space", "comment"):
                space = " "
            else:
                # Spaces part operators, as in `| |` against `||`, so those keep theirs.
                yield (
                    kind,
                    space + match[0] if kind in ("other", "operator") else match[0],
                    Place(str(path), number, match.start() + 1),
                )
                space = ""
