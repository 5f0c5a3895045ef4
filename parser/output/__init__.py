"""Parses written out: CoNLL-U, brackets and trees drawn in text."""
