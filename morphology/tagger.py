"""The public names of `learned.tagger`."""

from .learned.tagger import Tag, Tagger

__all__ = ["Tag", "Tagger"]
