"""Quality against time, a panel for each group of benchmark.py."""

import math
from statistics import fmean

from matplotlib.ticker import LogLocator, NullLocator
from measurements import EFFORTS
from scoreboard import comparisons, results_of

from rnafold_budget.render.export import save_figure
from rnafold_budget.render.style import MUTED, NORMAL, SERIES, SMALL, new_figure, paper_style
from rnafold_budget.render.text import printable

MOST_COLUMNS = 3
PANEL_WIDTH, PANEL_HEIGHT = 165, 125
OURS = {"color": SERIES[0], "marker": "o", "label": "rnabudget, by effort"}
PEER = {"color": SERIES[1], "marker": "s", "mfc": "white", "linestyle": "--", "label": "findpath, by width"}


def draw_group(ax, group, runs):
    """Draw as many methods as share at least half of the group's rows, on those rows."""
    results = results_of(runs)
    total = len(results[EFFORTS[0]])
    cases, methods = [shared for shared in comparisons(results) if 2 * len(shared[0]) >= total][-1]
    lowest = {case: min(own[case].barrier for own in results.values() if case in own) for case in cases}
    points = {
        method: (
            fmean(1000 * results[method][case].seconds for case in cases),
            fmean(results[method][case].barrier - lowest[case] for case in cases) / 100,
        )
        for method in methods
    }
    peers = [method for method in methods if method not in EFFORTS]
    for names, look in (EFFORTS, OURS), (peers, PEER):
        ax.plot(*zip(*(points[name] for name in names), strict=True), ms=3.5, mew=0.8, **look)
    # Each label has a side of its own, as marks may coincide.
    sides = {"quick": ((-4, 0), "right", "center"), "normal": ((0, -4), "center", "top")}
    for method, point in points.items():
        offset, across, up = sides.get(method, ((3, 3), "left", "bottom"))
        text = {
            "color": (OURS if method in EFFORTS else PEER)["color"],
            "size": SMALL,
            "ha": across,
            "va": up,
        }
        ax.annotate(method.split()[-1], point, offset, textcoords="offset points", **text)
    ax.set_xscale("log")
    times, excesses = zip(*points.values(), strict=True)
    ax.set_xlim(min(times) / 6, max(times) * 4)
    ax.xaxis.set_major_locator(LogLocator())
    ax.xaxis.set_major_formatter("{x:,g}")
    ax.xaxis.set_minor_locator(NullLocator())
    top = max(*excesses, 0.1)
    ax.set_ylim(-0.16 * top, 1.18 * top)
    ax.set_title(printable(group))
    ax.set_title(f"{len(cases)} of {total} rows", loc="right", size=SMALL, weight="normal", color=MUTED)


def save_quality(groups, path):
    columns = min(MOST_COLUMNS, len(groups))
    rows = math.ceil(len(groups) / columns)
    with paper_style():
        figure = new_figure(PANEL_WIDTH * columns + 25, PANEL_HEIGHT * rows + 40, layout="constrained")
        for number, (group, runs) in enumerate(groups.items(), 1):
            draw_group(figure.add_subplot(rows, columns, number), group, runs)
        figure.supxlabel("Mean CPU time of a row (ms)", size=NORMAL)
        figure.supylabel("Mean barrier above the\nlowest found (kcal/mol)", size=NORMAL, ma="center")
        figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
    save_figure(figure, path)
