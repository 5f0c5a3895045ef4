"""A mistake that shows in many places gives one message, at its cause."""

import pytest


@pytest.mark.parametrize(
    ("name", "old", "new", "place", "message"),
    [
        ("classes.tsv", "groups", "grups", "classes.tsv:1", "'grups'"),
        ("lexicon/words.tsv", "gloss", "glos", "lexicon/words.tsv:1", "the column 'glos' is unknown"),
        ("rules/verbs.rules", "classes=verbs", "classes=verbz", "rules/verbs.rules:1", "'verbz' is not declared"),
        ("morphs/nouns.json", '"nom":', '"non":', "rules/nouns.rules:2", "'nom' is neither"),
        ("morphs/nouns.json", '"join":', '"joim":', "morphs/nouns.json:16", "unknown field 'joim'"),
        ("labels.tsv", "neut\t", "neuter\t", "lexicon/words.tsv:5", "'neut' in the column"),
    ],
)
def test_one_message(folder, name, old, new, place, message):
    folder.replace(name, old, new)
    ((found_place, found_message),) = folder.mistakes()
    assert found_place == place
    assert message in found_message
