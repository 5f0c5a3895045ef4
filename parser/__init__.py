"""Sentences: the chart parser, ranked trees, subjects and diagnostics."""
