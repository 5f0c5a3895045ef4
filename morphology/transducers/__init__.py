"""Built transducers at run time: libfoma, the layers of the lexicon, and walking the graph of morphs."""

from ...core.compiled import prefer_compiled

prefer_compiled(__name__, __path__)
