from pathlib import Path

import click

from ....core.errors import PattaraiError
from ....morphology import Form, Morphology
from ....morphology.model import STANDARD
from ..loading import load_morphology, note
from ..options import (
    ScriptChoice,
    format_option,
    input_lines,
    input_option,
    json_line,
    output,
    output_option,
    script_option,
    workspace_option,
)


@click.command("generate")
@click.argument("analyses", metavar="[ANALYSIS]...", nargs=-1)
@click.option("--no-guess", is_flag=True, help="Inflect only lemmas that are in the lexicon.")
@click.option("--best", is_flag=True, help="Give only the first form of each.")
@click.option("--register", metavar="NAME", help="Give this register's forms. A plain word is converted into it.")
@format_option("text", "json", "flookup")
@input_option
@output_option
@script_option
@workspace_option
def command(
    analyses: tuple[str, ...],
    no_guess: bool,
    best: bool,
    register: str | None,
    output_format: str,
    input_file: Path | None,
    output_file: Path | None,
    script_name: str | None,
    folder: Path | None,
) -> None:
    """Give the forms of an analysis, or of LEMMA+label+label, likeliest first.

    The forms are standard, unless --register or a label asks for another register.

    \b
    pattarai generate வா+past+3sgm மரம்+pl+acc படி+pass+past+3sgn
    pattarai generate --register standard பாத்தேன்
    """
    lines = input_lines(analyses, input_file)
    morphology = load_morphology(folder)
    script = ScriptChoice(script_name, morphology, typed=bool(analyses))
    morphology.generator.register_labels(register or STANDARD)  # a wrong name is one error, not one for each line
    faulty = False
    with output(output_file, script) as stream:
        for request in filter(None, map(str.strip, map(script.read, lines))):
            is_word = register is not None and "+" not in request
            try:
                give = morphology.convert if is_word else morphology.generate
                forms = give(request, guess=not no_guess, register=register or STANDARD)[: 1 if best else None]
            except PattaraiError as error:  # one bad line must not lose the answers to the others
                click.echo(script.show(str(error)), err=True)
                forms, faulty = [], True
            else:
                if output_format == "text":
                    (_remark_on_word if is_word else _remark)(morphology, request, forms, script)
            stream.write(_formatted(request, forms, output_format))
    if faulty:
        click.get_current_context().exit(2)


def _remark_on_word(morphology: Morphology, word: str, forms: list[Form], script: ScriptChoice) -> None:
    if not forms:
        reason = "has no form in that register" if morphology.analyse(word, guess=False) else "is not a known word"
        note(script.show(f"{word} {reason}"))
    elif forms[0].guessed:
        note(script.show(f"{word}: the lexicon has no such word, so its analysis is guessed"))


def _remark(morphology: Morphology, request: str, forms: list[Form], script: ScriptChoice) -> None:
    lemma = morphology.generator.lemma_of(request)
    if not forms:
        known = morphology.generator.entries(lemma, guess=False)
        reason = f"`pattarai paradigm {lemma}` shows what there is" if known else f"{lemma} is not in the lexicon"
        registers = dict.fromkeys(morphology.model.registers.values()) if known else {}
        if other := next((name for name in registers if morphology.generate(request, register=name)), None):
            reason = f"--register {other} gives one"
        note(script.show(f"{request} has no form; {reason}"))
    elif forms[0].guessed:
        note(script.show(f"{request}: the lexicon has no such word, so its class is guessed"))


def _formatted(request: str, forms: list[Form], output_format: str) -> str:
    texts = [form.text for form in forms]
    if output_format == "json":
        analyses, guessed = [form.analysis for form in forms], any(form.guessed for form in forms)
        return json_line({"analysis": request, "forms": texts, "analyses": analyses, "guessed": guessed})
    if output_format == "flookup":
        return "".join(f"{request}\t{text}\n" for text in texts or ["+?"]) + "\n"
    return "".join(text + "\n" for text in texts)
