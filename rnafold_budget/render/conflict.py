"""The conflict graph: as crossing chords of a circle, and as two columns of weighted vertices."""

from collections import Counter
from collections.abc import Sequence
from math import cos, pi, sin, sqrt
from typing import Unpack

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path

from ..conflict import conflict_edges
from ..pathway import Pathway
from ..structure import Pair
from .arcs import AXIS_LABEL, TICK, Track, pair_keys
from .canvas import LINE, Canvas, Key, Point
from .helices import helices
from .options import Options
from .scene import ROLES, Role, Scene, decimals
from .style import GUIDE, INK, LEADING, MUTED, NORMAL, paper_style
from .text import number, span, text_width

_MOST_PAIRS = 20  # on a side, before pairs are collapsed to helices
_TIGHTEST_ROW, _LOOSEST_ROW = LINE + 0.4, 22.0
_HEADER = NORMAL * LEADING + LINE + 3
_OPENING = 0.07 * pi  # half of the angle between the 5' and the 3' end
_SIDES: tuple[Role, Role] = ("removed", "added")
_SIDE_BY_SIDE = 440.0


def plot_conflict(pathway: Pathway, ax: Axes | None = None, **options: Unpack[Options]) -> Figure:
    """Draw the conflict graph, whose edges join each added pair to the pairs that must go first.

    Vertices carry their weights; the Turner model has none, so there they carry the energy change of
    their move on this path. A large graph is collapsed to helices.
    """
    scene = Scene(pathway, "conflict", options)
    with paper_style(options.get("font")):
        canvas = Canvas(ax, options.get("width"))
        edges = _edges(scene)
        canvas.heading(scene.title, scene.facts)
        conflicts = Key(f"conflicts ({len(edges)})", {"color": MUTED, "linewidth": 0.5})
        canvas.legend([*pair_keys(scene, counted=True), conflicts])
        width = canvas.right - canvas.left
        beside = width >= _SIDE_BY_SIDE or (ax is not None and width >= 340)
        diameter = min(width * 0.4, width - 240, canvas.room_left - LINE) if beside else min(width, 170)
        top = canvas.top
        _draw_circle(canvas, scene, canvas.left + (0 if beside else (width - diameter) / 2), diameter)
        bottom = canvas.top = top + diameter + LINE + 2
        if beside:
            canvas.left, canvas.top = canvas.left + diameter + 14, top
        else:
            canvas.top += 6
        _draw_graph(canvas, scene, edges, diameter * beside)
        canvas.top = max(canvas.top, bottom)
        return canvas.finish()


def _edges(scene: Scene) -> list[tuple[Pair, Pair]]:
    needs = conflict_edges(scene.pathway.start, scene.pathway.end)
    in_view = set(scene.pairs["removed"])
    return [(old, new) for new in scene.pairs["added"] for old in needs.get(new, ()) if old in in_view]


def _draw_circle(canvas: Canvas, scene: Scene, left: float, diameter: float) -> None:
    """Draw the RNA clockwise round a circle that opens at the top, and each pair as a chord."""
    radius = diameter / 2 - text_width(str(scene.last)) - TICK - 2
    x, y = left + diameter / 2, canvas.top + diameter / 2
    turn = 2 * (pi - _OPENING) / scene.columns
    track = Track(scene, 0, radius * turn * scene.columns * 0.75)

    def at(position: float, reach: float = radius) -> Point:
        # A partner outside the region is drawn in the opening.
        angle = min(
            max(_OPENING + (position - scene.first + 0.5) * turn, _OPENING / 2), 2 * pi - _OPENING / 2
        )
        return x + reach * sin(angle), y - reach * cos(angle)

    for role in ROLES:
        chords = []
        for i, j in scene.pairs[role]:
            # Bowed towards the centre, so that a short chord leaves the rim; crossings stay the same.
            half = min((j - i) * turn / 2, pi - _OPENING)
            bow = at((max(i, scene.first - 1) + min(j, scene.last + 1)) / 2, radius * (1 - 2 * half / pi))
            chords.append(Path([at(i), bow, at(j)], [Path.MOVETO, Path.CURVE3, Path.CURVE3]))
        if chords:
            width = min(track.line_width, 1.0)
            canvas.stroke(Path.make_compound_path(*chords), scene.color(role), width, gid=f"chords-{role}")
    rim = [at(scene.first - 0.5 + scene.columns * k / 180) for k in range(181)]
    canvas.lines([rim], INK, 0.6)
    canvas.lines(([at(cut + 0.5, radius - 3.5), at(cut + 0.5, radius + 2)] for cut in scene.breaks), INK, 1.0)
    ticks = [
        tick
        for tick in track.ticks
        if tick == scene.first or (scene.last - tick) * turn * radius > 4 or scene.first == 1
    ]
    canvas.lines(([at(tick), at(tick, radius + TICK)] for tick in ticks), MUTED, 0.5)
    for tick in ticks:
        across, down = at(tick, radius + TICK + 1.5)
        across += (across - x) / radius * text_width(str(tick)) / 2
        canvas.text(across, down + (down - y) / radius * 3, str(tick), align="center", color=MUTED)
    canvas.text(x, canvas.top + diameter + LINE / 2, f"{AXIS_LABEL}, clockwise", align="center")


def _draw_graph(canvas: Canvas, scene: Scene, edges: Sequence[tuple[Pair, Pair]], height: float) -> None:
    if not any(scene.pairs[role] for role in _SIDES):
        canvas.top += max(height / 2 - LINE, 0)
        canvas.paragraph("No pair changes here, so the graph is empty.", NORMAL)
        return
    most_rows = max(4, int((canvas.room_left - _HEADER - 4 * LINE) // _TIGHTEST_ROW))
    collapsed = max(len(scene.pairs[role]) for role in _SIDES) > min(_MOST_PAIRS, most_rows)
    sides = [
        helices(scene.pairs[role], most_rows) if collapsed else [[pair] for pair in scene.pairs[role]]
        for role in _SIDES
    ]
    rows = max(map(len, sides))
    height = rows * min(max((height - _HEADER - 2 * LINE) / rows, 11.0), _LOOSEST_ROW)
    height = max(min(height, canvas.room_left - _HEADER - 4 * LINE), rows * _TIGHTEST_ROW)
    places: dict[Pair, Point] = {}
    for role, groups in zip(_SIDES, sides, strict=True):
        places |= _draw_side(canvas, scene, role, groups, height, collapsed=collapsed)
    links = Counter((places[old], places[new]) for old, new in edges)
    heaviest = max(links.values(), default=1)
    for count in sorted(set(links.values())):
        width = (
            0.3 + 1.5 * sqrt(count / heaviest) * (heaviest > 1)
            if len(links) < 150
            else 0.25 + 0.8 * count / heaviest
        )
        lines = [link for link, conflicts in links.items() if conflicts == count]
        canvas.lines(
            lines, GUIDE if heaviest > 1 or len(links) > 40 else MUTED, width, gid=f"conflicts-{count}"
        )
    canvas.top += _HEADER + height + 3
    joined = sides != [helices(scene.pairs[role]) for role in _SIDES]
    canvas.paragraph(_note(scene, collapsed=collapsed, joined=joined), color=MUTED)


def _draw_side(
    canvas: Canvas,
    scene: Scene,
    role: Role,
    groups: Sequence[Sequence[Pair]],
    height: float,
    *,
    collapsed: bool,
) -> dict[Pair, Point]:
    """Draw one column of vertices with its table, and return where each pair's vertex is."""
    turner = scene.pathway.model == "turner"
    names = ["positions" if collapsed else "pair", *map(_positions, groups)]
    weights = ["\N{GREEK CAPITAL LETTER DELTA}G" if turner else "weight"]
    weights += [number(_weight(scene, group), decimals(scene.pathway), "+" * turner) for group in groups]
    name_width, weight_width = max(map(text_width, names)), max(map(text_width, weights))
    table = name_width + 5 + weight_width
    left = canvas.left if role == "removed" else canvas.right - table
    x = left + table + 6 if role == "removed" else left - 6
    canvas.text(left, canvas.top + NORMAL * LEADING / 2, role.capitalize(), size=NORMAL, bold=True)
    rule = canvas.top + _HEADER - 2
    canvas.lines([[(left, rule), (left + table, rule)]], GUIDE, 0.3)
    ys = [canvas.top + _HEADER + height * (row + 0.5) / len(groups) for row in range(len(groups))]
    for y, name, weight in zip([rule - LINE / 2 - 0.5, *ys], names, weights, strict=True):
        color = MUTED if y < rule else INK
        canvas.text(left, y, name, color=color)
        canvas.text(left + table, y, weight, align="right", color=color)
    marker = "o" if role == "removed" else "s"
    style = {"marker": marker, "markersize": 4.5, "mew": 0, "linestyle": "", "zorder": 3}
    canvas.plot([(x, y) for y in ys], color=scene.color(role), gid=f"vertices-{role}", **style)
    return {pair: (x, y) for group, y in zip(groups, ys, strict=True) for pair in group}


def _positions(group: Sequence[Pair]) -> str:
    if len(group) == 1:
        return span(*group[0])
    lefts, rights = [i for i, _ in group], [j for _, j in group]
    if max(lefts) > min(rights):  # helices side by side have no two arms
        return f"in {span(min(lefts), max(rights))}"
    return f"{span(min(lefts), max(lefts))}/{span(min(rights), max(rights))}"


def _weight(scene: Scene, group: Sequence[Pair]) -> float:
    if scene.pathway.model == "turner":
        return sum(
            scene.energies[step] - scene.energies[step - 1] for step in map(scene.step_of.__getitem__, group)
        )
    return sum(
        abs(scene.energies[step] - scene.energies[step - 1]) for step in map(scene.step_of.__getitem__, group)
    )


def _note(scene: Scene, *, collapsed: bool, joined: bool) -> str:
    note = "An edge joins pairs that cross or share a base."
    if collapsed:
        vertex = "one or more neighbouring helices" if joined else "a helix"
        note = f"A vertex is {vertex}; a wider edge stands for more pairs that cross or share a base."
    if scene.pathway.model == "turner":
        return f"{note} \N{GREEK CAPITAL LETTER DELTA}G is the energy change on this path, in kcal/mol."
    return f"{note} Weights are in {scene.pathway.unit}."
