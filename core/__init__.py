"""What every other package shares: errors, reading and writing files, and the cache."""

from .errors import PattaraiError, Place, Problem, SourceError

__all__ = ["PattaraiError", "Place", "Problem", "SourceError"]
