"""Work on the lexicon: adding, importing, finding and suggesting entries, its layers, and its coverage."""
