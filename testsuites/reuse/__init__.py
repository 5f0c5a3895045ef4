"""Reusing an item's last result when no edit since then can have touched it."""
