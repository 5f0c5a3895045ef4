"""The Edit pane's two lists, of files and of problems."""

from collections.abc import Collection
from itertools import groupby
from pathlib import Path

from ....core.errors import PattaraiError
from ...workspace import PARTS
from ..session import Session
from ..widgets.rows import Row, heading
from ..widgets.styled_text import Span

_MOST_PROBLEMS = 500


def file_rows(session: Session, unsaved: Collection[Path]) -> list[Row]:
    faulty, rows = {Path(problem.place.file) for problem in session.errors}, []
    files = sorted({*session.files(), *unsaved}, key=lambda path: (path.parent.parts, path.name))
    for folder, paths in groupby(files, key=lambda path: path.parent):
        rows.append(heading(session.name_of(folder)))
        for path in paths:
            mark = Span("● ", "warn") if path in unsaved else Span("✗ ", "bad") if path in faulty else Span("  ")
            rows.append(Row([mark, Span(path.stem, action="follow"), Span(path.suffix, "muted", "follow")], value=path))
    return rows


def problem_rows(session: Session) -> list[Row]:
    rows = []
    for problem in session.problems[:_MOST_PROBLEMS]:
        place, ink = problem.place, "bad" if problem.severity == "error" else "warn"
        where = Span(f"{place._replace(file=Path(place.file).name, column=0)} ", ink, "follow")
        rows.append(Row([where, Span(problem.message), Span(f". {problem.hint}", "muted")], place))
    return rows


def new_file(session: Session, name: str) -> Path:
    part, *rest = name.split("/")
    if part not in PARTS or not rest or any(piece[:1] in ("", ".") for piece in rest):
        raise PattaraiError(f"Give a file's name under {', '.join(PARTS)}, such as grammar/questions.grammar.")
    return session.workspace.folder(part).joinpath(*rest)
