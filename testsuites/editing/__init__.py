"""Changing suites and accepted results in a way that can be undone."""
