from pathlib import Path
from typing import Any

import click

from ....core.errors import PattaraiError, did_you_mean
from ....morphology.model import Label, Model, WordClass
from ..columns import aligned
from ..loading import load_morphology
from ..options import format_option, json_line, output, output_option, workspace_option

_MOST_MORPHS = 6


@click.command("labels")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option("--classes", is_flag=True, help="List the inflection classes instead.")
@format_option("text", "json")
@output_option
@workspace_option
def command(
    words: tuple[str, ...], classes: bool, output_format: str, output_file: Path | None, folder: Path | None
) -> None:
    """List the labels of analyses, with their meanings, features and morphs.

    A WORD is a label, or a word to look for in the descriptions.
    """
    model = load_morphology(folder).model
    if classes:
        records = [_class_record(word_class) for name, word_class in model.classes.items() if name in model.starts]
    else:
        used = (name for steps in (model.rules, model.morphs) for step in steps for name in step.labels)
        records = [_label_record(model, model.label(name)) for name in dict.fromkeys([*model.labels, *used])]
    key = "class" if classes else "label"
    if words:
        records = [record for word in words for record in _matching(records, key, word.lstrip("+"))]
    with output(output_file) as stream:
        if output_format == "json":
            stream.writelines(map(json_line, records))
        else:
            stream.write(aligned([_class_row(record) if classes else _label_row(record) for record in records]))


def _matching(records: list[dict[str, Any]], key: str, word: str) -> list[dict[str, Any]]:
    found = [record for record in records if record[key] == word]
    found = found or [record for record in records if word.lower() in " ".join(map(str, record.values())).lower()]
    if not found:
        hint = did_you_mean(word, [record[key] for record in records])
        raise PattaraiError(f"No {key} matches '{word}'. {hint}".strip())
    return found


def _label_record(model: Model, label: Label) -> dict[str, Any]:
    morphs = (morph.shown for morph in model.morphs if morph.shown and label.name in morph.labels)
    return {
        "label": label.name,
        "description": label.description,
        "features": {name: value for name, value in label.features.items() if value},
        "gloss": label.gloss,
        "unimorph": label.unimorph,
        "hidden": label.hidden,
        "morphs": list(dict.fromkeys(morphs)),
    }


def _label_row(record: dict[str, Any]) -> list[str]:
    features = " ".join(f"{name}={value}" for name, value in record["features"].items())
    morphs = " ".join(record["morphs"][:_MOST_MORPHS]) + " …" * (len(record["morphs"]) > _MOST_MORPHS)
    description = record["description"] + " (hidden)" * record["hidden"]
    return [f"+{record['label']}", description, "  ".join(filter(None, [features, morphs]))]


def _class_record(word_class: WordClass) -> dict[str, Any]:
    return {"class": word_class.name, "labels": word_class.labels, "example": word_class.example}


def _class_row(record: dict[str, Any]) -> list[str]:
    return [record["class"], "".join(f"+{name}" for name in record["labels"]), record["example"]]
