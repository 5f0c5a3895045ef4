"""A run as JUnit XML: failures and changes fail, known failures are skipped, and a limit is an error."""

from itertools import groupby
from xml.etree import ElementTree as Xml

from ...core.errors import printable
from ...testsuites import Outcome, Run, Status
from .text import details


def junit_report(run: Run) -> str:
    root = Xml.Element("testsuites", name="pattarai")
    for name, outcomes in groupby(run.outcomes, key=lambda outcome: outcome.item.suite):
        suite = Xml.SubElement(root, "testsuite", name=printable(name, one_line=True), timestamp=run.info.time[:19])
        suite.extend([_case(outcome) for outcome in outcomes])
    for element in (root, *root):
        cases = list(element.iter("testcase"))
        element.set("tests", str(len(cases)))
        for attribute, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
            element.set(attribute, str(len(list(element.iter(tag)))))
        element.set("time", f"{sum(float(case.attrib['time']) for case in cases):.4f}")
    Xml.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + Xml.tostring(root, "unicode") + "\n"


def _case(outcome: Outcome) -> Xml.Element:
    item, status = outcome.item, outcome.status
    about = {"classname": item.suite, "name": item.id, "file": item.place.file, "line": str(item.place.line)}
    case = Xml.Element("testcase", {name: printable(text, one_line=True) for name, text in about.items()})
    case.set("time", f"{outcome.actual.seconds:.4f}")
    text = "\n".join(printable(line, one_line=True) for line in [item.marked_text, *details(outcome)])
    if status.is_alarm:
        message = (outcome.faults if status is Status.FAILED else outcome.changes)[0]
        tag = "error" if outcome.actual.limit else "failure"
        Xml.SubElement(case, tag, type=status.value, message=printable(message, one_line=True)).text = text
    elif status is Status.KNOWN:
        Xml.SubElement(case, "skipped", message=printable(f"known failure: {item.known or 'accepted'}", one_line=True))
    elif status is Status.FIXED:
        Xml.SubElement(case, "system-out").text = f"fixed\n{text}"
    return case
