"""Pattarai as a part of other programs, each of which is an optional extra."""
