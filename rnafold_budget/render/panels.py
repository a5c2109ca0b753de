"""A grid of panels, each the arc diagram of one step."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from matplotlib.patheffects import withStroke

from .arcs import AXIS_LABEL, LETTER_PITCH, Track, pair_keys
from .canvas import LINE, Canvas, Key
from .scene import Scene
from .style import GUIDE, INK, LEADING, MUTED, NORMAL
from .text import text_width

CLEAR_PITCH = 1.2  # points a base, from which the arcs of a helix stand apart in print
FOOTER = NORMAL * LEADING + 1  # the axis label under the last row

_GAP_ACROSS, _GAP_DOWN = 12.0, 7.0
_HEADER = NORMAL * LEADING + LINE + 4.5
_NARROWEST = 108.0
_SPARK_WIDTH, _SPARK_HEIGHT = 40.0, 13.0
_GONE: dict[str, Any] = {"linestyle": (0, (2, 1.5))}


def panel_keys(scene: Scene) -> list[Key]:
    """Return the legend of panels that mark their move."""
    if not scene.distance:
        return pair_keys(scene)
    removed, added = scene.color("removed"), scene.color("added")
    return [
        *pair_keys(scene),
        Key("just removed", {"color": removed, "linewidth": 1, **_foot(removed, filled=False), **_GONE}),
        Key("just added", {"color": added, "linewidth": 1.3, **_outline(1.3)}),
    ]


def _outline(width: float) -> dict[str, Any]:
    return {"path_effects": [withStroke(linewidth=width + 0.9, foreground=INK)]}


def _foot(color: str, *, filled: bool) -> dict[str, Any]:
    return {
        "marker": "o",
        "markersize": 3,
        "mec": INK if filled else color,
        "mew": 0.5,
        "mfc": color if filled else "white",
    }


def draw_step(canvas: Canvas, track: Track, y: float, step: int, rise: float, *, marked: bool) -> None:
    """Draw the arcs of a step on a backbone at height `y`; `marked` singles out the pair just changed."""
    scene = track.scene
    track.draw_structure(canvas, y, scene.pairs_at(step), rise, f"step-{step}")
    if not marked or step == 0:
        return
    op, i, j = scene.pathway.moves[step - 1]
    color, changed = scene.color("added" if op == "add" else "removed"), scene.in_view([(i, j)])
    width = min(max(track.line_width, 0.7), 1.5 if op == "add" else 1.0)
    style = _outline(width) if op == "add" else _GONE
    track.draw_arcs(canvas, y, changed, rise, color=color, width=width, gid=f"step-{step}-move", **style)
    feet = [(track.x(position), y) for position in (i, j) if scene.shows(position)]
    canvas.plot(feet, linestyle="", zorder=3, **_foot(color, filled=op == "add"))


class Grid:
    """Panels in a number of columns. All share one scale, so that they can be compared."""

    def __init__(self, canvas: Canvas, scene: Scene, columns: int, width: float | None = None) -> None:
        self.scene, self.columns = scene, columns
        full_width = canvas.right - canvas.left
        self.width = width or (full_width - _GAP_ACROSS * (columns - 1)) / columns
        left = canvas.left + (full_width - self.width * columns - _GAP_ACROSS * (columns - 1)) / 2
        self.tracks = [
            Track(scene, left + k * (self.width + _GAP_ACROSS), self.width) for k in range(columns)
        ]
        self.pitch = self.tracks[0].pitch

    def _rows(self, steps: Sequence[int]) -> list[Sequence[int]]:
        return [steps[first : first + self.columns] for first in range(0, len(steps), self.columns)]

    def _rise(self, row: Sequence[int]) -> float:
        return self.tracks[0].rise(max(self.scene.heights[step] for step in row))

    def height(self, steps: Sequence[int]) -> float:
        frame = _HEADER + self.tracks[0].depth + _GAP_DOWN
        return sum(frame + self._rise(row) for row in self._rows(steps)) - _GAP_DOWN + FOOTER

    def pages(self, steps: Sequence[int], room: float) -> list[list[int]]:
        """Share the steps out over pages, in whole rows and at least one a page."""
        pages: list[list[int]] = [[]]
        for row in self._rows(steps):
            if pages[-1] and self.height([*pages[-1], *row]) > room:
                pages.append([])
            pages[-1] += row
        return pages

    def draw(
        self,
        canvas: Canvas,
        steps: Sequence[int],
        names: dict[int, str],
        *,
        marked: bool,
        sparks: bool = False,
    ) -> None:
        for row in self._rows(steps):
            rise = self._rise(row)
            y = canvas.top + _HEADER + rise
            for step, track in zip(row, self.tracks, strict=False):
                self._draw_header(canvas, track, step, names[step], marked=marked, sparks=sparks)
                draw_step(canvas, track, y, step, rise, marked=marked)
                track.draw_backbone(canvas, y)
                track.draw_ruler(canvas, y)
                if row[-1] == steps[-1]:
                    middle = track.left + track.width / 2
                    canvas.text(middle, y + track.depth + FOOTER / 2, AXIS_LABEL, align="center")
            canvas.top = y + self.tracks[0].depth + _GAP_DOWN
        canvas.top += FOOTER - _GAP_DOWN

    def _draw_header(
        self, canvas: Canvas, track: Track, step: int, name: str, *, marked: bool, sparks: bool
    ) -> None:
        scene, top, left, right = self.scene, canvas.top, track.left, track.left + track.width
        canvas.lines([[(left, top), (right, top)]], GUIDE, 0.3)
        upper = top + 1.5 + NORMAL * LEADING / 2
        lower = upper + (NORMAL * LEADING + LINE) / 2
        number = f"Step {step}"
        canvas.text(left, upper, number, size=NORMAL, bold=True)
        if name:
            canvas.text(left + text_width(number, NORMAL, bold=True) + 4, upper, name, size=NORMAL)
        canvas.text(left, lower, scene.energy_text(step), color=MUTED)
        if sparks:
            self._draw_spark(canvas, right - _SPARK_WIDTH, top + 3.5, step)
        if marked and step:
            canvas.text(left + self._energy_width + 6, lower, scene.move_text(step), color=MUTED)

    @cached_property
    def _energy_width(self) -> float:
        return _header_widths(self.scene)[0]

    def _draw_spark(self, canvas: Canvas, left: float, top: float, step: int) -> None:
        """Draw the whole profile small, darker up to this step."""
        energies = self.scene.energies
        low, high = min(energies), max(energies)
        across, down = (_SPARK_WIDTH - 2) / max(len(energies) - 1, 1), _SPARK_HEIGHT / (high - low or 1)
        points = [(left + k * across, top + (high - energy) * down) for k, energy in enumerate(energies)]
        canvas.plot(points[step:], color=GUIDE, linewidth=0.4)
        canvas.plot(points[: step + 1], color=MUTED, linewidth=0.6)
        dot = {"marker": "o", "markersize": 2.8, "mew": 0}
        canvas.plot([points[step]], color=INK, gid=f"step-{step}-place", **dot)


def _header_widths(scene: Scene) -> tuple[float, float]:
    """Return the widths of the widest energy and the widest move."""
    steps = range(scene.distance + 1)
    energy, move = (max(map(text, steps), key=len) for text in (scene.energy_text, scene.move_text))
    return text_width(energy), text_width(move)


def possible_grids(canvas: Canvas, scene: Scene, *, marked: bool, sparks: bool = False) -> list[Grid]:
    """Return the grids whose headers fit, from one column to the most."""
    narrowest = _NARROWEST
    if marked:
        narrowest = max(narrowest, sum(_header_widths(scene)) + 7 + (_SPARK_WIDTH + 4) * sparks)
    most = int((canvas.right - canvas.left + _GAP_ACROSS) // (narrowest + _GAP_ACROSS))
    return [Grid(canvas, scene, columns) for columns in range(1, max(most, 1) + 1)]


def preferred(grids: Sequence[Grid]) -> Grid:
    """Return the most compact grid that keeps arcs apart, and letters the bases if two columns can."""
    wide = [grid for grid in grids if grid.width <= 260] or grids[-1:]
    for pitch in (LETTER_PITCH if grids[0].scene.bases else CLEAR_PITCH, CLEAR_PITCH):
        if clear := [grid for grid in wide if grid.pitch >= pitch]:
            return clear[-1]
    return wide[0]


def squeezed(canvas: Canvas, grid: Grid, steps: Sequence[int], room: float) -> Grid:
    """Narrow a grid that is too tall, down to the width of its headers."""
    narrowest = max(_NARROWEST, sum(_header_widths(grid.scene)) + _SPARK_WIDTH + 11)
    while grid.height(steps) > room and grid.width * 0.97 >= narrowest:
        grid = Grid(canvas, grid.scene, grid.columns, grid.width * 0.97)
    return grid
