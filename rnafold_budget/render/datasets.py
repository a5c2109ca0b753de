"""Figures of a batch: the barrier tree, and barrier against distance."""

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any, cast

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from ..batch.rows import BatchRow
from ..batch.tree import BarrierTree
from ..batch.work import Summary, summarise
from ..errors import InputError
from ..formats.text import FilePath
from .export import save_figure
from .options import Width, width_in_points
from .style import GUIDE, INK, LARGE, LEADING, MUTED, NORMAL, SMALL, Palette, new_figure, paper_style
from .text import font_for, printable, text_width, wrap

_AXIS_ROOM = 42  # points that the energy axis and the margins take from a figure's width
_LONGEST_LABEL = 40
_MOST_VECTOR_MARKS = 5000


def plot_tree(
    tree: BarrierTree,
    ax: Axes | None = None,
    *,
    width: Width | None = None,
    title: str | None = None,
    font: str | None = None,
) -> Figure:
    """Draw a barrier tree. Every structure is a leaf; where names do not all fit, the deepest have theirs."""
    leaves, x = _layout(tree)
    labels = {leaf: _shortened(tree.names[leaf]) for leaf in leaves}
    with paper_style(font):
        longest = max(map(text_width, labels.values()), default=0.0)
        if ax is None:
            points = width_in_points(width)
            (ax,) = _new_panels(points, 130 + 0.25 * points + longest)
        slot = _room(ax) / max(1, len(leaves))
        _draw_branches(ax, tree, x, min(1.0, max(0.15, slot / 6)))
        upright = longest + 3 <= slot
        named = _named_leaves(tree, leaves, x, 1 if upright else SMALL * LEADING / slot)
        _draw_leaves(ax, tree, {leaf: labels[leaf] for leaf in named}, x, upright)
        ax.set_xlim(-0.5 - 2 / slot, max(1, len(leaves)) - 0.5 + 2 / slot)
        if tree.unit == "pairs":
            ax.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        ax.set_ylabel(f"Energy ({tree.unit})", size=NORMAL)
        thinned = f" (the deepest {len(named):,} that fit are named)" * (len(named) < len(leaves))
        ax.set_xlabel(f"Structure{thinned}", size=NORMAL)
        _heading(ax, "Barrier tree" if title is None else title, _tree_caption(tree, len(leaves)))
    return cast(Figure, ax.figure)


def _layout(tree: BarrierTree) -> tuple[list[int], dict[int, float]]:
    """Return the leaves from left to right, and where each node stands: a join above its deepest leaf."""
    count = len(tree.names)
    leaves, stack = [], list(reversed(tree.roots))
    while stack:
        node = stack.pop()
        if node < count:
            leaves.append(node)
            continue
        # Side branches alternate, so that a funnel looks like one and not like a staircase.
        deepest, *others = tree.joins[node - count].children
        stack += [*others[node % 2 :: 2], deepest, *others[1 - node % 2 :: 2]]
    x = {leaf: float(place) for place, leaf in enumerate(leaves)}
    for node, join in enumerate(tree.joins, count):
        x[node] = x[join.children[0]]
    return leaves, x


def _draw_branches(ax: Axes, tree: BarrierTree, x: dict[int, float], weight: float) -> None:
    lines: list[Any] = []
    for energy, children in tree.joins:
        places = [x[child] for child in children]
        lines.append([(min(places), energy), (max(places), energy)])
        lines += [[(x[child], energy), (x[child], tree.energies[child])] for child in children]
    ax.add_collection(
        LineCollection(lines, colors=INK, linewidths=weight, capstyle="projecting", gid="branches")
    )
    leaves = [node for node in x if node < len(tree.names)]
    energies = [tree.energies[leaf] or 0 for leaf in leaves]
    size = max(0.8, 4 * weight)
    ax.plot(
        [x[leaf] for leaf in leaves], energies, "o", ms=size, mew=0, color=Palette().removed, gid="leaves"
    )


def _named_leaves(tree: BarrierTree, leaves: list[int], x: dict[int, float], spacing: float) -> list[int]:
    taken: list[float] = []
    for leaf in sorted(leaves, key=lambda leaf: (tree.energies[leaf], leaf)):
        at = bisect_left(taken, x[leaf])
        if all(abs(x[leaf] - other) >= spacing for other in taken[max(0, at - 1) : at + 1]):
            insort(taken, x[leaf])
    return [leaves[int(place)] for place in taken]


def _draw_leaves(
    ax: Axes, tree: BarrierTree, labels: dict[int, str], x: dict[int, float], upright: bool
) -> None:
    """Name leaves along the axis, where no branch can cross a name, with a dotted line to each."""
    ax.autoscale_view()
    floor, ceiling = ax.get_ylim()
    places = [x[leaf] for leaf in labels]
    tips = [tree.energies[leaf] or 0 for leaf in labels]
    ax.vlines(places, floor, tips, colors=GUIDE, linewidths=0.4, linestyles="dotted", zorder=0)
    ax.set_ylim(floor, ceiling)
    letters = font_for("".join(labels.values()), SMALL)
    ax.set_xticks(
        places, labels.values(), rotation=0 if upright else 90, fontproperties=letters, parse_math=False
    )
    ax.tick_params(axis="x", length=0)
    ax.spines["bottom"].set_visible(False)


def _tree_caption(tree: BarrierTree, leaves: int) -> str:
    caption = (
        f"{leaves:,} structure{'s' * (leaves != 1)}, joined at the lowest saddle of any chain of direct "
        "paths. The saddles are upper bounds on those of the full landscape."
    )
    if tree.open_pairs:
        caption += f" Paths not proven optimal: {tree.open_pairs:,}."
    if tree.failed_pairs:
        caption += f" Failed pairs, left out: {tree.failed_pairs:,}."
    return caption


def _shortened(name: str) -> str:
    """Keep both ends of a long name: names tend to share a beginning or an end."""
    name, half = printable(name).replace("\n", " "), _LONGEST_LABEL // 2
    return name if len(name) <= _LONGEST_LABEL else f"{name[:half]}\N{HORIZONTAL ELLIPSIS}{name[1 - half :]}"


def plot_barriers(
    rows: Iterable[BatchRow],
    ax: Axes | None = None,
    *,
    width: Width | None = None,
    title: str | None = None,
    font: str | None = None,
) -> Figure:
    """Draw barrier against distance. An open row is hollow, with a line down to its lower bound."""
    return _plot_summaries((summarise(0, row) for row in rows), ax, width=width, title=title, font=font)


def _plot_summaries(
    pairs: Iterable[Summary],
    ax: Axes | None = None,
    *,
    width: Width | None = None,
    title: str | None = None,
    font: str | None = None,
) -> Figure:
    # Equal marks are drawn once, which bounds the figure's cost for any number of rows.
    marks: dict[str, Counter[tuple[int, int, int]]] = defaultdict(Counter)
    failed = 0
    for pair in pairs:
        if pair.state == "failed":
            failed += 1
        else:
            unit = "pairs" if pair.model == "pairs" else "kcal/mol"
            marks[unit][pair.distance, pair.lower_bound, pair.saddle_energy - pair.start_energy] += 1
    units = sorted(marks) or ["kcal/mol"]
    if ax is not None and len(units) > 1:
        raise InputError(
            "the rows have barriers in two units; give one model, or leave out `ax` for two panels"
        )
    with paper_style(font):
        if ax is None:
            points = width_in_points(width)
            panels = _new_panels(points, 30 + (110 + 0.25 * points) * len(units), len(units))
        else:
            panels = [ax]
        for panel, unit in zip(panels, units, strict=True):
            _draw_marks(panel, marks[unit], unit)
        caption = f"Failed rows, not shown: {failed:,}." * bool(failed)
        _heading(panels[0], "Barrier against distance" if title is None else title, caption)
    return cast(Figure, panels[0].figure)


def _draw_marks(ax: Axes, marks: Counter[tuple[int, int, int]], unit: str) -> None:
    palette = Palette()
    proven = sorted(mark for mark in marks if mark[1] == mark[2])
    unproven = sorted(mark for mark in marks if mark[1] != mark[2])
    size = 3.5 if len(marks) <= 500 else 2.0
    common: dict[str, Any] = {
        "rasterized": len(marks) > _MOST_VECTOR_MARKS,
        "clip_on": False,
        "in_layout": False,
    }
    filled: dict[str, Any] = common | {"marker": "o", "color": palette.removed, "mew": 0, "zorder": 3}
    hollow: dict[str, Any] = common | {"marker": "v", "color": palette.added, "mfc": "white", "mew": size / 5}
    for group, name, look in (proven, "proven optimal", filled), (unproven, "open", hollow):
        label = f"{name} ({sum(marks[mark] for mark in group):,})"
        places = [mark[0] for mark in group], [mark[2] / 100 for mark in group]
        ax.plot(*places, linestyle="", ms=size, label=label, gid=name.split()[0], **look)
    if unproven:
        gaps = [[(distance, low / 100), (distance, high / 100)] for distance, low, high in unproven]
        look = {"colors": palette.added, "linewidths": 0.5, "alpha": 0.6, "zorder": 1, **common}
        ax.add_collection(LineCollection(gaps, label="down to its lower bound", gid="gaps", **look))
    ax.set_xlim(0, 1.03 * max(1, max((mark[0] for mark in marks), default=1)))
    ax.set_ylim(0, 1.05 * max(1, max((mark[2] / 100 for mark in marks), default=1)))
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.yaxis.set_major_locator(MaxNLocator("auto", integer=unit == "pairs", steps=[1, 2, 5, 10]))
    ax.set_xlabel("Distance (base pairs that differ)", size=NORMAL)
    ax.set_ylabel(f"Barrier ({unit})", size=NORMAL)
    # Below the axis label, where it can hide no mark.
    anchor = ax.transAxes + ScaledTranslation(0, -22 / 72, ax.figure.dpi_scale_trans)
    columns = 3 if _room(ax) > 260 else 2
    spacing: dict[str, Any] = {"columnspacing": 1, "handlelength": 1.2, "handletextpad": 0.4, "borderpad": 0}
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=anchor, ncols=columns, **spacing)


def _new_panels(width: float, height: float, count: int = 1) -> list[Axes]:
    """Return axes that start as wide as they will be: the layout keeps any margin that it once needed."""
    figure = new_figure(width, height, layout="constrained")
    panels = list(figure.subplots(count, squeeze=False).flat)
    for panel in panels:
        box = panel.get_position()
        panel.set_position(((_AXIS_ROOM - 4) / width, box.y0, 1 - _AXIS_ROOM / width, box.height))
        panel.set_in_layout(True)
    return panels


def _room(ax: Axes) -> float:
    """Return the width of the axes in points."""
    return float(ax.bbox.width * 72 / ax.figure.dpi)


def _heading(ax: Axes, title: str, caption: str) -> None:
    if not title:
        return
    room = _room(ax) - 6
    lines = wrap(caption, room) if caption else []
    place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points", "va": "bottom"}
    if lines:
        ax.annotate("\n".join(lines), (0, 1), (0, 4), size=SMALL, color=MUTED, **place)
    text = "\n".join(wrap(title, room, LARGE, bold=True))
    above = 6 + len(lines) * SMALL * 1.25
    ax.annotate(text, (0, 1), (0, above), font=font_for(text, LARGE, bold=True), parse_math=False, **place)


def save_tree(tree: BarrierTree, path: FilePath, *, dpi: float | None = None, **options: Any) -> None:
    save_figure(plot_tree(tree, **options), path, dpi=dpi)


def save_barriers(
    pairs: Iterable[Summary], path: FilePath, *, dpi: float | None = None, **options: Any
) -> None:
    save_figure(_plot_summaries(pairs, **options), path, dpi=dpi)
