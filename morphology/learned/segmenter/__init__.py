"""A semi-Markov CRF that cuts words into prefixes, stems and suffixes. Only training needs numpy and scipy."""

from .loading import default_segmenter
from .segmentation import Segmentation
from .segmenter import Segmenter

__all__ = ["Segmentation", "Segmenter", "default_segmenter"]
