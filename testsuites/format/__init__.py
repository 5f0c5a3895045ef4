"""Pattarai's own suite format: items, their expectations, and their accepted results."""
