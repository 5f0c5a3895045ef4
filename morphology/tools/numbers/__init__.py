"""Numbers, sums of money, percentages and times, in digits and in words."""

from .conversion import Number, Numbers

__all__ = ["Number", "Numbers"]
