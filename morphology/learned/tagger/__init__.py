"""A linear-chain CRF that gives each token a part of speech. Only training needs CRFsuite."""

from .tagger import Tag, Tagger

__all__ = ["Tag", "Tagger"]
