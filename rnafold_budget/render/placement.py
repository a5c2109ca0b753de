"""Putting a drawing on a figure of its own, or into an Axes of the caller's."""

import warnings
from collections.abc import Callable

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text

from .canvas import MARGIN, Canvas, Point, figure_of
from .options import NARROWEST_MM, Options, width_in_points
from .style import SMALL, paper_style


def size_of(ax: Axes) -> Point:
    """Return the width and height in points that the figure's layout gives an Axes."""
    figure = figure_of(ax)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return float(box.width * 72 / figure.dpi), float(box.height * 72 / figure.dpi)


def place(draw: Callable[[Canvas], None], ax: Axes | None, options: Options) -> Figure:
    """Call `draw` on a canvas. What cannot be laid out within a given Axes is scaled down, with a warning."""
    if ax is None:
        with paper_style(options.get("font")):
            canvas = Canvas(width_in_points(options.get("width")))
            draw(canvas)
            return canvas.finish()
    ax.set_axis_off()
    width, height = size_of(ax)
    with paper_style(options.get("font")):
        scale = min(1, width / width_in_points(NARROWEST_MM))
        while (overflow := _overflow(draw, width / scale, height / scale)) > 1 and scale > 0.05:
            scale /= max(overflow**0.35, 1.03)
        draw(Canvas(width / scale, height / scale, ax))
        # This keeps semicircles true, whatever the caller's layout does to the Axes later.
        ax.set_aspect("equal", adjustable="box", anchor="N")
        if scale < 1:
            _shrink(ax, scale)
    if scale < 1:
        warnings.warn(
            f"the Axes is small for this figure, so its text is {SMALL * scale:.1f} pt; "
            f"make it {width / scale / 72:.1f} x {height / scale / 72:.1f} inches, or draw less",
            stacklevel=3,
        )
    return figure_of(ax)


def _overflow(draw: Callable[[Canvas], None], width: float, room: float) -> float:
    trial = Canvas(width, room)
    draw(trial)
    return (trial.top + MARGIN) / room


def _shrink(ax: Axes, scale: float) -> None:
    for artist in ax.findobj():
        if isinstance(artist, Text):
            artist.set_fontsize(float(artist.get_fontsize()) * scale)
        elif isinstance(artist, Line2D | Patch):
            artist.set_linewidth(artist.get_linewidth() * scale)
        if isinstance(artist, Line2D):
            artist.set_markersize(artist.get_markersize() * scale)
