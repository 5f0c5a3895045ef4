"""Runs and comparisons written out: as text, JUnit XML and a web page."""
