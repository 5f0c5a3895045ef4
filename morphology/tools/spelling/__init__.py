"""Checks on how a word is spelt, alone and before the next word."""
