"""GiellaLT's morphology tests: under `Tests:`, named groups of `analysis: forms`."""

from collections.abc import Iterator
from pathlib import Path

import yaml

from ...core.errors import Place, Problems, mistake, printable
from ...core.files import as_seen, read_settled
from ..format.items import ANALYSIS, AND_OTHERS, BOTH_WAYS, FORBIDDEN, GENERATION, NOTHING, Expectation, Item
from ..format.notation import read_pairing
from .cells import as_name

_NO_FORM = ("", "~", "null")
_ONE_DIRECTION = {".gen": GENERATION, ".ana": ANALYSIS}  # by the suffix before .yaml
_ANY_OTHER_READING = Expectation("also", AND_OTHERS)  # GiellaLT's runner lets a form have further analyses


def read(path: Path, problems: Problems) -> Iterator[Item]:
    """This reads YAML's nodes and not its values, since nodes keep line numbers, repeated keys and the word `no`."""

    def place_of(node: yaml.Node) -> Place:
        return Place(str(path), node.start_mark.line + 1)

    def pairs(node: yaml.Node, wanted: str) -> list[tuple[yaml.Node, yaml.Node]]:
        if isinstance(node, yaml.MappingNode) and all(isinstance(key, yaml.ScalarNode) for key, _ in node.value):
            return list(node.value)
        if node.value:
            problems.error(place_of(node), f"expected {wanted}")
        return []

    try:
        root = yaml.compose(as_seen(read_settled(path)), yaml.BaseLoader)
    except RecursionError:
        raise mistake(Place(str(path)), "the YAML is nested too deeply") from None
    except yaml.YAMLError as error:
        mark, cause = getattr(error, "problem_mark", None), getattr(error, "problem", None) or error
        raise mistake(Place(str(path), mark.line + 1 if mark else 0), f"not valid YAML: {cause}") from None
    sections = (
        [tests for key, tests in root.value if key.value == "Tests"] if isinstance(root, yaml.MappingNode) else []
    )
    if not sections:
        raise mistake(Place(str(path), 1), "there is no 'Tests:' section", "Under it go groups of `analysis: form`.")
    direction = _ONE_DIRECTION.get(Path(path.stem).suffix.lower(), BOTH_WAYS)
    for title, group in (pair for tests in sections for pair in pairs(tests, "named groups of tests")):
        for key, value in pairs(group, "lines of `analysis: form`"):
            nodes = value.value if isinstance(value, yaml.SequenceNode) else [value]
            if not all(isinstance(node, yaml.ScalarNode) for node in nodes):
                problems.error(place_of(key), "expected a form or a list of forms")
                continue
            arrow = next((arrow for arrow in (GENERATION, ANALYSIS) if key.value.startswith(arrow)), direction)
            analysis = printable(key.value).removeprefix(arrow).strip()
            forms = [printable(node.value).strip() for node in nodes if node.value.strip() not in _NO_FORM]
            if any(len(text.removeprefix(FORBIDDEN).split()) != 1 for text in [analysis, *forms]):
                problems.error(place_of(key), "an analysis and each of its forms must be one word")
                continue
            pairing = read_pairing(analysis, arrow, ", ".join(forms) or NOTHING, place=place_of(key), problems=problems)
            tags = tuple(filter(None, [as_name(printable(title.value))]))
            also = (_ANY_OTHER_READING,) if forms and arrow != GENERATION and analysis != NOTHING else ()
            yield Item(str(pairing), tags=tags, expectations=also, pairing=pairing, place=place_of(key))
