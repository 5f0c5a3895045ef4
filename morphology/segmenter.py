"""The public names of `learned.segmenter`."""

from .learned.segmenter import Segmentation, Segmenter, default_segmenter

__all__ = ["Segmentation", "Segmenter", "default_segmenter"]
