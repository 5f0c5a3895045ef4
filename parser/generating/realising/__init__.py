"""Realisation: from a tree, perhaps with a word changed, back to sentences. `realiser` is the way in."""
