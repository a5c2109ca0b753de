"""Redraw docs/gallery from the examples in data/: `python scripts/gallery.py`."""

import csv
from pathlib import Path

from PIL import Image

from rnafold_budget import Conditions, barrier_tree, render, solve, solve_batch

REPO = Path(__file__).resolve().parents[1]
DATA, GALLERY = REPO / "data", REPO / "docs" / "gallery"
DPI = 200


def shrink(file):
    """Give a PNG a palette, to keep the repository small."""
    with Image.open(file) as image:
        reduced = image.convert("RGB").quantize(96, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    reduced.save(file, optimize=True)


def picture(name, pathway, **options):
    shrink(*render.save(pathway, GALLERY / f"{name}.png", dpi=DPI, **options))


def main():
    GALLERY.mkdir(exist_ok=True)
    files = DATA / "start.db", DATA / "end.db"
    switch = solve(*files)
    picture("summary", switch)
    around_saddle = range(max(switch.saddle_step - 3, 0), min(switch.saddle_step + 2, switch.distance) + 1)
    picture("steps", switch, kind="steps", steps=around_saddle)
    picture("compare", switch, kind="compare")
    picture("conflict", switch, kind="conflict")
    temperatures = (25, 37, 50)
    picture(
        "profile",
        [solve(*files, conditions=Conditions(temperature=degrees)) for degrees in temperatures],
        kind="profile",
        labels=[f"{degrees} °C" for degrees in temperatures],
    )
    picture("single", switch, width="single", region=(1, 40), colors=["#332288", "#44aa99"], title="")
    with (DATA / "pairs.tsv").open() as table:
        row = next(row for row in csv.DictReader(table, delimiter="\t") if row["name"] == "random-40")
    picture("short", solve(row["start"], row["end"], sequence=row["sequence"]), title="A short path")
    render.save(switch, GALLERY / "path.gif", dpi=100)
    datasets = {
        "tree": render.plot_tree(barrier_tree(solve_batch(DATA / "minima.db", all_pairs=True))),
        "barriers": render.plot_barriers(solve_batch(DATA / "pairs.tsv")),
    }
    for name, figure in datasets.items():
        figure.savefig(GALLERY / f"{name}.png", dpi=DPI)
        shrink(GALLERY / f"{name}.png")


if __name__ == "__main__":
    main()
