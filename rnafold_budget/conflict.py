"""The conflict graph: which pairs of the start must go before a pair of the end can form."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from .structure import Pair, Structure

if TYPE_CHECKING:
    import networkx


def conflict_edges(start: Structure, end: Structure) -> dict[Pair, list[Pair]]:
    """Map each pair that only the end has to the start pairs that cross it or share a base with it.

    Keys and lists are sorted. The cost follows the differing pairs and the edges, not the length.
    """
    added = sorted(end.pairs - start.pairs)
    innermost, parent = _nesting(start.pairs - end.pairs, {base for pair in added for base in pair})
    edges = {}
    for i, j in added:
        # The pairs that span a base form a chain. They conflict until one encloses (i, j) whole.
        needs = []
        pair = innermost[i]
        while pair and not (pair[0] < i and j < pair[1]):
            needs.append(pair)
            pair = parent[pair]
        pair = innermost[j]
        while pair and pair[0] > i:
            needs.append(pair)
            pair = parent[pair]
        edges[i, j] = sorted(needs)
    return edges


def _nesting(
    pairs: Iterable[Pair], bases: Iterable[int]
) -> tuple[dict[int, Pair | None], dict[Pair, Pair | None]]:
    """Return the innermost of the nested `pairs` that spans each base, and the one around each pair."""
    opening = {pair[0]: pair for pair in pairs}
    innermost: dict[int, Pair | None] = {}
    parent: dict[Pair, Pair | None] = {}
    current = None
    for base in sorted({*opening, *bases}):
        while current and current[1] < base:
            current = parent[current]
        if base in opening:
            parent[opening[base]] = current
            current = opening[base]
        innermost[base] = current
    return innermost, parent


def conflict_graph(
    start: Structure, end: Structure, weights: Mapping[Pair, float] | None = None
) -> "networkx.Graph[str]":
    """Return the circle bipartite conflict graph of two structures.

    Nodes are named like `remove_3_20` and `add_5_30`. Each has `i`, `j`, `weight` (as in `weights`,
    else 1) and `bipartite`: 0 for a pair that is removed, 1 for one that is added.
    """
    import networkx

    graph: networkx.Graph[str] = networkx.Graph()
    names = {}
    for side, (op, pairs) in enumerate(
        [("remove", start.pairs - end.pairs), ("add", end.pairs - start.pairs)]
    ):
        for i, j in sorted(pairs):
            names[i, j] = f"{op}_{i}_{j}"
            graph.add_node(
                names[i, j], bipartite=side, weight=1 if weights is None else weights[i, j], i=i, j=j
            )
    for added, needs in conflict_edges(start, end).items():
        graph.add_edges_from((names[removed], names[added]) for removed in needs)
    return graph
