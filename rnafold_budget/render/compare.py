"""The start above the sequence and the end below it, with the moves numbered."""

from collections.abc import Sequence
from math import acos, pi
from typing import Unpack

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..pathway import Pathway
from ..structure import Pair
from .arcs import AXIS_LABEL, DOWN, TICK, UP, Track, pair_keys
from .canvas import LINE, Canvas, Key
from .helices import helices
from .labels import LABEL_HEIGHT, Arc, Field, Place
from .options import Options
from .scene import Role, Scene
from .style import INK, LEADING, MUTED, NORMAL, paper_style
from .text import span, text_width

_PITCH_FOR_PAIRS = 2.4  # points a base, from which a number can be tied to one arc of a helix
_CAPTION = NORMAL * LEADING + 2


def plot_compare(pathway: Pathway, ax: Axes | None = None, **options: Unpack[Options]) -> Figure:
    """Draw the start above the sequence and the end below it. Numbers give the order of the moves.

    Where arcs lie too close to be numbered one by one, each helix lists the steps of its pairs.
    """
    scene = Scene(pathway, "compare", options)
    with paper_style(options.get("font")):
        canvas = Canvas(ax, options.get("width"))
        canvas.heading(scene.title, scene.facts)
        canvas.legend(pair_keys(scene, counted=True))
        track = _fitted_track(canvas, scene)
        upper, lower = _Half(canvas, track, "removed"), _Half(canvas, track, "added")
        if upper.labels or lower.labels:
            single = upper.by_pair and lower.by_pair
            note = (
                "the step at which a pair changes" if single else "the steps at which a helix's pairs change"
            )
            canvas.top -= 4
            canvas.paragraph(f"Numbers give {note}.", color=MUTED)
            canvas.top += 3

        _caption(canvas, "Start", scene.energy_text(0))
        y = canvas.top + upper.height
        upper.draw(canvas, y, UP, "start")
        track.draw_backbone(canvas, y)
        track.draw_ruler(canvas, y)
        y += track.depth
        track.draw_ticks(canvas, y)
        track.draw_backbone(canvas, y + TICK, ends=False)
        lower.draw(canvas, y + TICK, DOWN, "end")
        canvas.top = y + TICK + lower.height
        canvas.text(
            canvas.right, canvas.top + _CAPTION / 2, f"Middle axis: {AXIS_LABEL.lower()}", align="right"
        )
        _caption(canvas, "End", scene.energy_text(scene.distance))
        return canvas.finish()


def _caption(canvas: Canvas, name: str, energy: str) -> None:
    y = canvas.top + _CAPTION / 2
    canvas.text(canvas.left, y, name, size=NORMAL, bold=True)
    canvas.text(canvas.left + text_width(name, NORMAL, bold=True) + 4, y, energy, size=NORMAL, color=MUTED)
    canvas.top += _CAPTION


def _fitted_track(canvas: Canvas, scene: Scene) -> Track:
    full = width = canvas.right - canvas.left
    while True:
        track = Track(scene, canvas.left + (full - width) / 2, width)
        arcs = sum(track.rise(scene.pairs["shared"] + scene.pairs[role]) for role in ("removed", "added"))
        if arcs + track.depth + 2 * _CAPTION + 3 * LINE + 10 <= canvas.room_left or width < 120:
            return track
        width *= 0.97


def step_list(steps: Sequence[int]) -> str:
    """Return `3-7, 12` for steps in one or two runs, and the first and the last around dots for more."""
    ordered = sorted(steps)
    starts = [step for step in ordered if step - 1 not in ordered]
    stops = [step for step in ordered if step + 1 not in ordered]
    if len(starts) > 2:
        return f"{ordered[0]}\N{HORIZONTAL ELLIPSIS}{ordered[-1]}"
    return ", ".join(map(span, starts, stops))


class _Half:
    """One structure's arcs, and the places of their numbers."""

    def __init__(self, canvas: Canvas, track: Track, role: Role) -> None:
        self.track, self.role = track, role
        pairs = track.scene.pairs[role]
        self.rise = track.rise(track.scene.pairs["shared"] + pairs)
        self.by_pair = track.pitch >= _PITCH_FOR_PAIRS
        labels = self._place(canvas, [[pair] for pair in pairs]) if self.by_pair else None
        most = len(pairs)
        while labels is None:
            groups = helices(pairs, max(most, 1))
            self.by_pair, most = not pairs, len(groups) * 3 // 4
            labels = self._place(canvas, groups, forced=len(groups) <= 1)
        self.labels = labels
        self.height = max([self.rise, *(place.middle[1] + LABEL_HEIGHT / 2 + 1 for _, place in labels)])

    def _arc(self, pair: Pair) -> Arc:
        left, right = map(self.track.x, pair)
        return Arc((left + right) / 2, (right - left) / 2)

    def _place(
        self, canvas: Canvas, groups: Sequence[Sequence[Pair]], *, forced: bool = False
    ) -> list[tuple[str, Place]] | None:
        """Return a label for each group, or None if one finds no room."""
        track, scene = self.track, self.track.scene
        left, right = track.x(scene.first - 0.5), track.x(scene.last + 0.5)
        arcs = map(self._arc, scene.pairs[self.role])
        field = Field(canvas.left, canvas.right, self.rise + (60 if forced else 30), arcs)
        for x in (left - 4, right + 4):  # 5' and 3'
            field.reserve((x, 3), 8)
        labels, waiting = [], []
        for group in groups:
            text = step_list([scene.step_of[pair] for pair in group])
            width, arc = text_width(text) + 2.2, self._arc(group[len(group) // 2])
            angles = self._visible_angles(arc, left, right)
            large = self.by_pair or arc.radius > 1.2 * width
            place = field.on_arc(arc, width, angles[0] - pi / 2) if large else None
            if place and (
                len(angles) > 1 or (left < place.middle[0] < right and place.middle[1] < self.rise)
            ):
                labels.append((text, place))
            else:
                waiting.append((text, width, self._arc(group[0]), angles))
        for text, width, arc, angles in sorted(waiting, key=lambda entry: entry[2].radius):
            place = field.beside_arc(arc, width, self._visible_angles(arc, left, right))
            if place:
                labels.append((text, place))
            elif not forced:
                return None
        return labels

    def _visible_angles(self, arc: Arc, left: float, right: float) -> list[float]:
        """Return angles at which to try a label, the apex first; of a cut arc, the middle of what shows."""
        from math import asin

        low = acos(min((right - arc.centre) / arc.radius, 1))
        high = acos(max((left - arc.centre) / arc.radius, -1))
        if low == 0 and high == pi:
            return [pi / 2 + side * turn * pi / 10 for turn in range(4) for side in (-1, 1)][1:]
        top = asin(self.rise / arc.radius) if self.rise < arc.radius else pi
        return [min(high, top) / 2 if low == 0 else (max(low, pi - top) + pi) / 2]

    def draw(self, canvas: Canvas, y: float, way: int, name: str) -> None:
        scene = self.track.scene
        step = 0 if self.role == "removed" else scene.distance
        self.track.draw_structure(canvas, y, scene.pairs_at(step), self.rise, name, way)
        leaders = [(place.anchor, place.middle) for _, place in self.labels if place.anchor]
        canvas.lines(([(x, y + way * height) for x, height in line] for line in leaders), INK, 0.3, zorder=2)
        canvas.plot(
            [(x, y + way * height) for (x, height), _ in leaders], marker="o", ms=1.2, mew=0, color=INK, ls=""
        )
        for text, ((x, height), _) in self.labels:
            box = {"boxstyle": "round,pad=0.08,rounding_size=0.4", "facecolor": "white", "linewidth": 0}
            canvas.text(x, y + way * height, text, align="center", bbox=box)
