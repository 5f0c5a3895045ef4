"""Measures of a whole grammar: accuracy on a treebank, rule coverage and searches over trees."""
