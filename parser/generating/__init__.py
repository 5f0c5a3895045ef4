"""The grammar run backwards: sampling sentences from its rules, and realising a tree again."""
