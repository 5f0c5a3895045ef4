"""A reading as UniMorph tags, which keep to its schema: one part of speech, and one value in each dimension."""

from ..model import Model
from ..reading import Reading

_PART_OF_SPEECH = "part of speech"
# The dimensions of the schema (Sylak-Glassman 2016) in which a word has one value. Other tags may stand together.
_DIMENSIONS = {
    _PART_OF_SPEECH: "N PROPN PRO ADJ ADV ADP ART AUX CLF COMP CONJ DET INTJ NUM PART V V.CVB V.MSDR V.PTCP",
    "animacy": "ANIM INAN HUM NHUM",
    "aspect": "IPFV PFV PRF PROG PROSP ITER HAB",
    "case": "NOM ACC ERG ABS DAT BEN PRP GEN PRT INS COM VOC PRIV FRML TRANS ESS ALL ABL TERM",
    "clusivity": "INCL EXCL",
    "evidentiality": "FH NFH QUOT RPRT HRSY INFER ASSUM",
    "finiteness": "FIN NFIN",
    "gender": "MASC FEM NEUT",
    "mood": "IND SBJV IMP COND PURP INTEN POT OBLIG DEB PERM OPT",
    "number": "SG DU PL",
    "person": "1 2 3",
    "polarity": "POS NEG",
    "politeness": "INFM FORM",
    "tense": "PRS PST FUT",
    "valency": "INTR TR DITR REFL RECP CAUS APPL",
    "voice": "ACT MID PASS",
}
_DIMENSION_OF = {tag: dimension for dimension, tags in _DIMENSIONS.items() for tag in tags.split()}
_SCHEMA_NAMES = {"LOC": "ESS"}  # The schema has no locative: being at a place is its essive.
_NUMBERS = {"Sing": "SG", "Dual": "DU", "Plur": "PL"}
_UNINFLECTED = frozenset(["ADJ", "ADV"])


def unimorph_tags(model: Model, reading: Reading) -> str:
    """The tags that still hold at the word's end, part of speech first, with `;` between."""
    labels = [model.label(name) for name in reading.labels]
    set_last_by = {feature: index for index, label in enumerate(labels) for feature in label.features}
    tags: dict[str, str] = {}  # by dimension
    is_derived = False
    for index, label in enumerate(labels):
        given = [_SCHEMA_NAMES.get(tag, tag) for tag in label.unimorph.split(";") if tag]
        if "upos" in label.features:
            # An adjective or adverb that is made from a noun keeps nothing of that noun's gender or number.
            is_derived = label.features["upos"] in _UNINFLECTED and _PART_OF_SPEECH in tags
            tags = {} if is_derived else tags
        elif label.features and not any(set_last_by[name] == index for name, value in label.features.items() if value):
            continue  # Later labels have overruled all that this one says.
        tags |= {_DIMENSION_OF.get(tag, tag): tag for tag in given}
    number = _NUMBERS.get(reading.features.get("Number", ""))
    if number and ("number" in tags or not is_derived):  # A singular often has no label.
        tags["number"] = number
    if "Polite" in set_last_by and "Polite" not in reading.features:
        tags.pop("politeness", None)
    if "case" in tags:
        tags["case"] = tags.pop("case")  # The case comes last, wherever the number came from.
    return ";".join(filter(None, [tags.pop(_PART_OF_SPEECH, ""), *tags.values()])) or "_"
