"""Time the ordering engine in CPU seconds, and print Markdown tables.

python scripts/benchmark_graphs.py [GRAPHS.jsonl]

The optional file holds one JSON graph a line, each with a `name` and its known `budget`.
"""

import gc
import json
import math
import sys
import time
from pathlib import Path

import networkx

from rnafold_budget.ordering import Graph, budget_of, projective_plane, random_graph, solve

# Two sizes for each class, and the power of the number of vertices in its method's stated complexity.
GROWTH = {
    "bicliques": (2_500, 40_000, 1),
    "chain": (500, 2_000, 2),
    "forest": (6_250, 100_000, 1),
    "path-cycle": (100, 400, 4),
    "trivially-perfect": (400, 1_600, 3),
    "co-bipartite": (400, 1_600, 3),
    "permutation": (100, 400, 4),
}


def seconds(function, *arguments, **options):
    """Return the least time of a few calls, and the result."""
    times = []
    while len(times) < 5 and sum(times) < 3:
        gc.collect()
        gc.disable()  # as timeit does: a collection costs what the whole process holds
        began = time.process_time()
        result = function(*arguments, **options)
        times.append(time.process_time() - began)
        gc.enable()
    return min(times), result


def timed_solve(graph, method, expected=None):
    elapsed, result = seconds(solve, graph, method=method)
    if (
        not result.optimal
        or budget_of(graph, result.order) != result.budget
        or expected not in (None, result.budget)
    ):
        sys.exit(f"{method} gave {result.lower_bound} to {result.budget} on {graph}, which is wrong")
    return elapsed, result.budget


def table(header, rows):
    print("|", " | ".join(header), "|\n|" + "---|" * len(header))
    for row in rows:
        print(
            "|",
            " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row),
            "|",
            flush=True,
        )
    print()


def growth_rows():
    for name, (small, large, stated) in GROWTH.items():
        graph = random_graph(name, large, seed=1)
        before, _ = timed_solve(random_graph(name, small, seed=1), name)
        after, budget = timed_solve(graph, name)
        auto, _ = timed_solve(graph, "auto", budget)
        power = math.log(after / before, large / small)
        yield name, f"{small:,} to {large:,}", after, stated, f"{power:.1f}", auto, auto / after


def exponential_rows():
    for name, graph in (
        ("projective plane, p = 3", projective_plane(3)),
        ("sparse", random_graph("any", 22, seed=1)),
    ):
        table_time, budget = timed_solve(graph, "subset-dp")
        for method in "subset-dp", "polyspace", "general", "auto":
            elapsed = table_time if method == "subset-dp" else timed_solve(graph, method, budget)[0]
            yield name, len(graph.buy), method, elapsed, elapsed / table_time


def forest_rows():
    graph = random_graph("forest", 100_000, seed=1)
    peer, _ = seconds(networkx.is_forest, graph.to_networkx())
    ours, _ = timed_solve(graph, "auto")
    yield "100,000", ours, peer, ours / peer


def given_rows(path):
    timings = []
    for entry in map(json.loads, path.read_text("utf-8").splitlines()):
        graph = Graph(entry["buy"], entry["sell"], entry["needs"])
        timings.append((timed_solve(graph, "auto", entry["budget"])[0], entry["name"]))
    yield len(timings), sum(elapsed for elapsed, _ in timings), *max(timings)


def main():
    table(
        ["Class", "Vertices", "Method, s", "Stated power", "Measured power", "`auto`, s", "`auto` / method"],
        growth_rows(),
    )
    table(["Graph", "Purchases", "Method", "Time, s", "Against `subset-dp`"], exponential_rows())
    table(["Forest vertices", "`auto`, s", "`networkx.is_forest`, s", "Ratio"], forest_rows())
    for path in sys.argv[1:]:
        table(["Given graphs", "`auto` in all, s", "Slowest, s", "Its name"], given_rows(Path(path)))


if __name__ == "__main__":
    main()
