"""Words: the script, tokens, the meta-morph compiler, the analyser and the generator, and tools on words."""

from importlib import import_module
from typing import TYPE_CHECKING

from .generator import Form
from .model import Entry
from .morphology import Morphology
from .reading import Reading
from .tokens import Sentence, Token
from .transliteration import Scheme, Transliteration

if TYPE_CHECKING:
    from .additions import add_entries, remove_lemma
    from .annotation import interlinear, ud_features, unimorph_tags
    from .concordance import find_uses
    from .coverage import measure_coverage
    from .entities import EntityFinder
    from .export import export_transducer
    from .finding import find_entries
    from .importing import ImportDefaults, read_entries
    from .layers import switch_layer
    from .new_entries import Precedent, make_entry
    from .paradigms import entry_paradigm, lemma_paradigms
    from .segmenter import Segmentation, Segmenter, default_segmenter
    from .speller import Speller
    from .suggestions import propose_entries, suggest_entries
    from .tagger import Tagger

__all__ = [
    "EntityFinder",
    "Entry",
    "Form",
    "ImportDefaults",
    "Morphology",
    "Precedent",
    "Reading",
    "Scheme",
    "Segmentation",
    "Segmenter",
    "Sentence",
    "Speller",
    "Tagger",
    "Token",
    "Transliteration",
    "add_entries",
    "default_segmenter",
    "entry_paradigm",
    "export_transducer",
    "find_entries",
    "find_uses",
    "interlinear",
    "lemma_paradigms",
    "make_entry",
    "measure_coverage",
    "propose_entries",
    "read_entries",
    "remove_lemma",
    "suggest_entries",
    "switch_layer",
    "ud_features",
    "unimorph_tags",
]

# Imported on first use, since every command pays for what this file imports.
_TOOLS = {
    "additions": ["add_entries", "remove_lemma"],
    "annotation": ["interlinear", "ud_features", "unimorph_tags"],
    "concordance": ["find_uses"],
    "coverage": ["measure_coverage"],
    "entities": ["EntityFinder"],
    "export": ["export_transducer"],
    "finding": ["find_entries"],
    "importing": ["ImportDefaults", "read_entries"],
    "layers": ["switch_layer"],
    "new_entries": ["Precedent", "make_entry"],
    "paradigms": ["entry_paradigm", "lemma_paradigms"],
    "segmenter": ["Segmentation", "Segmenter", "default_segmenter"],
    "speller": ["Speller"],
    "suggestions": ["propose_entries", "suggest_entries"],
    "tagger": ["Tagger"],
}


def __getattr__(name: str) -> object:
    for module, names in _TOOLS.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
