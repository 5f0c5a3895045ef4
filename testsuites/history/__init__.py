"""Stored runs, and what differs between two of them."""
