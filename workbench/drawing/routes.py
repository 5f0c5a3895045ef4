"""Lines that run along the sentence and then turn towards it, as cubic splines."""

from math import copysign

from .picture import Point

_CORNER = 7.0


class Route:
    """A line being built. Each point is a distance along the sentence and a distance away from the words."""

    def __init__(self, start: Point) -> None:
        self.points = [start]

    def straight(self, end: Point) -> "Route":
        self.points += [self.points[-1], end, end]
        return self

    def rise(self, away: float, towards: float) -> "Route":
        """Go away from the words, and then round a corner so as to run along them."""
        at = self.points[-1][0]
        self.straight((at, away - _CORNER))
        self.points += [(at, away), (at, away), (at + copysign(_CORNER, towards - at), away)]
        return self

    def turn(self, along: float) -> "Route":
        """Run along the words as far as this place, and then round a corner so as to face them."""
        start, away = self.points[-1]
        corner = min(_CORNER, abs(along - start))
        self.straight((along - copysign(corner, along - start), away))
        self.points += [(along, away), (along, away), (along, away - corner)]
        return self
