"""How far the Malayalam workspace's generated forms agree with mlmorph's.

    pip install -e '.[benchmarks]'
    python benchmarks/malayalam.py [--list]

A cell is one lemma of our lexicon with one combination of labels. It agrees if our first form is among the forms that
mlmorph generates for the same cell, once both are in normal spelling. mlmorph lists archaic and spoken variants
too, so its first form is no standard to compare with. A cell that it cannot generate is counted apart.
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from mlmorph import Generator

from pattarai.morphology import Morphology
from pattarai.workbench.workspace import builtin_folder

CASES = {
    "nom": "",
    "acc": "<accusative>",
    "soc": "<sociative>",
    "dat": "<dative>",
    "ins": "<instrumental>",
    "gen": "<genitive>",
    "loc": "<locative>",
}
PLURALS = {f"pl+{case}": f"<pl>{tag}" for case, tag in CASES.items()}
TENSES = {"past": "<past>", "pres": "<present>", "fut": "<future>"}
# mlmorph takes a negative verb as a compound with the word for 'not'.
NEGATIVES = {"past+neg": "<cvb-adv-part-past>{no}<neg>", "pres+neg": "<present>{no}<neg>", "fut+neg": "{no}<neg>"}
MOODS = {
    "imp+hon": "<imperative-mood>",
    "deb": "<imperative-mood>",
    "pot": "<promissive-mood>",
    "opt": "<optative-mood>",
}
PARTICIPLES = {
    "inf": "<purposive-mood>",
    "past+vpart": "<cvb-adv-part-past>",
    "neg+vpart": "<compulsive-mood-neg>",
    "past+rel": "<adv-clause-rp-past>",
    "pres+rel": "<adv-clause-rp-present>",
    "neg+rel": "<adv-clause-rp-present-neg>",
    "past+cond": "<conditional-mood>",
    "past+when": "<cvb-adv-part-past-simul>",
    "when": "<cvb-adv-part-simul>",
}
# For each part of speech: our label, mlmorph's tag, and the groups of cells.
PARTS_OF_SPEECH = {
    "NOUN": ("noun", "<n>", {"noun, singular": CASES, "noun, plural": PLURALS}),
    "PROPN": ("noun", "<np>", {"name": CASES}),
    "PRON": ("pron", "<prn>", {"pronoun": CASES}),
    "VERB": (
        "verb",
        "<v>",
        {"verb, tense": TENSES, "verb, negative": NEGATIVES, "verb, mood": MOODS, "verb, participle": PARTICIPLES},
    ),
}


class Cell(NamedTuple):
    group: str
    lemma: str
    word_class: str
    labels: str
    ours: list[str]
    theirs: list[str]

    @property
    def agrees(self) -> bool:
        return bool(self.ours) and self.ours[0] in self.theirs


def cells(morphology: Morphology) -> Iterator[Cell]:
    peer, normalise = Generator(), morphology.model.script.normalise
    entries = [entry for _, entry in morphology.entries()]
    negative = next(entry.lemma for entry in entries if entry.gloss == "not.exist")
    # Verbs that are finite as they stand have no paradigm.
    inflecting = [entry for entry in entries if "fin" not in morphology.labels_of(entry)]
    for (lemma, upos), word_class in {(e.lemma, morphology.upos_of(e)): e.word_class for e in inflecting}.items():
        label, tag, groups = PARTS_OF_SPEECH.get(upos, ("", "", {}))
        for group, slots in groups.items():
            for labels, tags in slots.items():
                ours = [form.text for form in morphology.generate(f"{lemma}+{label}+{labels}", guess=False)]
                theirs = [normalise(form) for form, _ in peer.generate(lemma + tag + tags.format(no=negative))]
                yield Cell(group, lemma, word_class, labels, ours, list(dict.fromkeys(theirs)))


def print_row(name: str, group: list[Cell]) -> None:
    compared = [cell for cell in group if cell.theirs]
    agreeing = sum(cell.agrees for cell in compared)
    share = f"{agreeing / len(compared):.1%}" if compared else "-"
    print(f"{name:18}{len(group):7}{len(group) - len(compared):14}{len(compared):10}{agreeing:7}{share:>8}")


def print_disagreements(differing: list[Cell], every_cell: bool) -> None:
    print("\nDisagreements by group and inflection class:")
    for kind, count in Counter((cell.group, cell.word_class) for cell in differing).most_common():
        alike = [cell for cell in differing if (cell.group, cell.word_class) == kind]
        print(f"{count:5}  {kind[0]}, {kind[1]}: {' '.join(dict.fromkeys(cell.lemma for cell in alike))}")
        for cell in alike if every_cell else alike[:1]:
            print(f"{'':9}{cell.lemma}+{cell.labels}: ours {' '.join(cell.ours)}; mlmorph {' '.join(cell.theirs)}")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    options.add_argument("--list", action="store_true", help="print every cell that disagrees")
    every_cell = options.parse_args().list
    table = list(cells(Morphology.load(builtin_folder("morphology", "malayalam"))))
    print(f"{'':18}{'cells':>7}{'mlmorph lacks':>14}{'compared':>10}{'agree':>7}")
    for group in sorted({cell.group for cell in table}):
        print_row(group, [cell for cell in table if cell.group == group])
    print_row("all", table)
    compared = [cell for cell in table if cell.theirs]
    forms = [form in cell.theirs for cell in compared for form in cell.ours]
    print(
        f"\nOf all our {len(forms)} forms in those cells, variants included, mlmorph has {sum(forms) / len(forms):.1%}."
    )
    sharing = sum(not set(cell.ours).isdisjoint(cell.theirs) for cell in compared)
    print(f"The two have some form in common in {sharing / len(compared):.1%} of them.")
    print(f"Its first form is our first in {sum(c.ours[:1] == c.theirs[:1] for c in compared) / len(compared):.1%}.")
    print_disagreements([cell for cell in compared if not cell.agrees], every_cell)


if __name__ == "__main__":
    main()
