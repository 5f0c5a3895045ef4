"""Models that are trained and not written: the segmenter, the tagger, and the files that hold them."""
