"""Words: the script, tokens, the meta-morph compiler, the analyser and the generator, and tools on words."""

from importlib import import_module
from typing import TYPE_CHECKING

from ..core.compiled import prefer_compiled

prefer_compiled(__name__, __path__)

if TYPE_CHECKING:
    from .generator import Form
    from .learned.segmenter import Segmentation, Segmenter, default_segmenter
    from .learned.tagger import Tagger
    from .lexicon.added_words import add_entries, remove_lemma
    from .lexicon.coverage import measure_coverage
    from .lexicon.importing import ImportDefaults, read_entries
    from .lexicon.layer_switches import switch_layer
    from .lexicon.making_entries import Precedent, make_entry
    from .lexicon.search import find_entries
    from .lexicon.suggestions import propose_entries, suggest_entries
    from .model import Entry
    from .morphology import Morphology
    from .reading import Reading
    from .text.tokens import Sentence, Token
    from .text.transliteration import Scheme, Transliteration
    from .tools.concordance import find_uses
    from .tools.export import export_transducer
    from .tools.glosses import interlinear, ud_features, unimorph_tags
    from .tools.names.entities import EntityFinder
    from .tools.paradigms import entry_paradigm, lemma_paradigms
    from .tools.spelling.speller import Speller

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

# Imported on first use, since every command, and every process that compiles, pays for what this file imports.
_MODULES = {
    "generator": ["Form"],
    "model": ["Entry"],
    "morphology": ["Morphology"],
    "reading": ["Reading"],
    "text.tokens": ["Sentence", "Token"],
    "text.transliteration": ["Scheme", "Transliteration"],
    "lexicon.added_words": ["add_entries", "remove_lemma"],
    "tools.glosses": ["interlinear", "ud_features", "unimorph_tags"],
    "tools.concordance": ["find_uses"],
    "lexicon.coverage": ["measure_coverage"],
    "tools.names.entities": ["EntityFinder"],
    "tools.export": ["export_transducer"],
    "lexicon.search": ["find_entries"],
    "lexicon.importing": ["ImportDefaults", "read_entries"],
    "lexicon.layer_switches": ["switch_layer"],
    "lexicon.making_entries": ["Precedent", "make_entry"],
    "tools.paradigms": ["entry_paradigm", "lemma_paradigms"],
    "learned.segmenter": ["Segmentation", "Segmenter", "default_segmenter"],
    "tools.spelling.speller": ["Speller"],
    "lexicon.suggestions": ["propose_entries", "suggest_entries"],
    "learned.tagger": ["Tagger"],
}


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
