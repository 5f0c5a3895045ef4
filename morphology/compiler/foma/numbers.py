"""Reading tools/numbers.foma, which has foma statements as the spelling files do, and one `regex` for the whole."""

import re
from pathlib import Path

from ....core.errors import Place, Problems, mistake
from ....core.files import read_source
from ...model import SUFFIX_BOUNDARY, VARIANT, WORD_BOUNDARY
from ...text.script import Script
from ..foma_symbols import any_of
from .jobs import Job, Step
from .spelling import FomaReader

FORMAT = 1
_VERSION = re.compile(r"#\s*format\s*=\s*(\d{1,9})")


def number_job(path: Path, script: Script) -> Job:
    _check_format(path)
    problems = Problems()
    steps = [Step("regex", name, any_of(members)) for name, members in script.sound_sets.items()]
    markers = {SUFFIX_BOUNDARY, WORD_BOUNDARY, VARIANT, " ", *"0123456789./-"}
    reader = FomaReader(script, markers, {step.name for step in steps}, problems)
    reader.any_trigger = True
    statements = list(reader.statements(path))
    problems.raise_errors()
    results = [place for name, _, place in statements if not name]
    if len(results) != 1:
        place = results[1] if results else Place(str(path))
        raise mistake(place, "the file must have exactly one `regex` statement", "Name the other parts with `define`.")
    steps += [Step("regex", name or "NumberTransducer", regex, place) for name, regex, place in statements]
    return Job(steps, ["NumberTransducer"])


def _check_format(path: Path) -> None:
    version = _VERSION.match(read_source(path))
    if not version:
        raise mistake(Place(str(path), 1), "the format version is missing", f"Begin with: # format = {FORMAT}")
    if int(version[1]) > FORMAT:
        message = f"format {version[1]} is newer than this Pattarai, which reads up to {FORMAT}"
        raise mistake(Place(str(path), 1), message, "Upgrade Pattarai.")
