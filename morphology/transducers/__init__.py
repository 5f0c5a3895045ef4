"""Built transducers at run time: libfoma, the layers of the lexicon, and walking the graph of morphs."""
