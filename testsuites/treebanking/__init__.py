"""Treebanking: a queue of sentences, the decisions that choose their trees, and the gold trees that come of them."""
