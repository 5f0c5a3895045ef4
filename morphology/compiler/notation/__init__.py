"""Readers of the files that a linguist writes: settings, labels, classes, morphs, rules and lexicon."""
