"""Finding room for labels among arcs."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil, cos, floor, pi, sin
from typing import NamedTuple

import numpy as np

from .canvas import Point

LABEL_HEIGHT = 7.4

_ON_ARC = [0, *(side * turn for turn in range(1, 30) for side in (-1, 1))]
_OUTWARD = [pi / 2 + side * turn * pi / 10 for turn in range(4) for side in (-1, 1)][1:]


class Arc(NamedTuple):
    centre: float
    radius: float

    def at(self, angle: float) -> Point:
        return self.centre + self.radius * cos(angle), self.radius * sin(angle)


class Place(NamedTuple):
    """The middle of a label, and the point of its arc that a leader joins it to if it is not on the arc."""

    middle: Point
    anchor: Point | None


class Field:
    """The half-plane over a backbone, as a grid of square points. Heights count from the backbone."""

    def __init__(self, left: float, right: float, height: float, arcs: Iterable[Arc]) -> None:
        self.left, self.right, self.height = left, right, height
        shape = (ceil(right) + 2, ceil(height) + 2)
        self._taken = np.zeros(shape, dtype=bool)  # by labels
        self._busy = np.zeros(shape, dtype=bool)  # by arcs and leaders
        for centre, radius in arcs:
            angles = np.linspace(0, pi, min(ceil(4 * radius) + 2, 20_000))
            self._mark(centre + radius * np.cos(angles), radius * np.sin(angles))

    def _mark(
        self,
        xs: "np.ndarray[tuple[int, ...], np.dtype[np.float64]]",
        ys: "np.ndarray[tuple[int, ...], np.dtype[np.float64]]",
    ) -> None:
        inside = (xs >= 0) & (xs < self._busy.shape[0]) & (ys < self._busy.shape[1])
        self._busy[xs[inside].astype(int), ys[inside].astype(int)] = True

    def _cells(self, middle: Point, width: float) -> tuple[slice, slice] | None:
        """Return the cells under a label, or None if it leaves the field or meets another label."""
        left, right = middle[0] - width / 2, middle[0] + width / 2
        low, high = middle[1] - LABEL_HEIGHT / 2, middle[1] + LABEL_HEIGHT / 2
        if left < self.left or right > self.right or low < 2.5 or high > self.height:
            return None
        cells = slice(floor(left), ceil(right)), slice(floor(low), ceil(high))
        return None if self._taken[cells].any() else cells

    def reserve(self, middle: Point, width: float) -> None:
        left, low = middle[0] - width / 2, middle[1] - LABEL_HEIGHT / 2
        self._taken[
            max(floor(left), 0) : ceil(left + width), max(floor(low), 0) : ceil(low + LABEL_HEIGHT)
        ] = True

    def on_arc(self, arc: Arc, width: float, lean: float) -> Place | None:
        """Put a label on its arc, as near as can be to `lean` radians from the apex."""
        if arc.radius < 0.6 * width:
            return None  # the label would hide it
        stride = min(2.0 / arc.radius, pi / 40) if arc.radius < 40 else pi / 60
        for turn in _ON_ARC:
            angle = pi / 2 + lean + turn * stride
            if 0 < angle < pi and self._cells(middle := arc.at(angle), width):
                self.reserve(middle, width)
                return Place(middle, None)
        return None

    def beside_arc(self, arc: Arc, width: float, angles: Sequence[float] = _OUTWARD) -> Place | None:
        """Put a label where it hides least and has a short leader that crosses no other label."""
        best: tuple[float, Point, Point] | None = None
        for cost, middle, anchor in self._around(arc, width, angles):
            if best and cost >= best[0]:
                break
            if cells := self._cells(middle, width):
                cost += self._busy[cells].sum() * 0.7 + self._taken[self._line(anchor, middle)].sum() * 15
                if not best or cost < best[0]:
                    best = cost, middle, anchor
        if not best:
            return None
        _, middle, anchor = best
        self._taken[self._line(anchor, middle)] = True
        self.reserve(middle, width)
        return Place(middle, anchor)

    def _around(
        self, arc: Arc, width: float, angles: Sequence[float]
    ) -> Iterator[tuple[float, Point, Point]]:
        anchors = [(angle, arc.at(angle)) for angle in angles]
        anchors = [
            (angle, (x, y)) for angle, (x, y) in anchors if self.left <= x <= self.right and y < self.height
        ]
        for distance in range(3, ceil(self.height), 3):
            for angle, (x, y) in anchors:
                clear = distance + LABEL_HEIGHT / 2
                yield distance, (x + cos(angle) * (distance + width / 2), y + sin(angle) * clear), (x, y)

    @staticmethod
    def _line(start: Point, stop: Point) -> tuple[list[int], list[int]]:
        (x, y), (across, up) = start, (stop[0] - start[0], stop[1] - start[1])
        points = ceil(max(abs(across), abs(up)))
        return [int(x + across * k / points) for k in range(points)], [
            int(y + up * k / points) for k in range(points)
        ]
