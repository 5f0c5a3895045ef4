"""Bringing today's built-in grammar into a workspace, by a three-way merge with the one that it was copied from."""
