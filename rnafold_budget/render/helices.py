"""Pairs gathered into helices, for figures too crowded to name every pair."""

from collections.abc import Sequence
from itertools import pairwise

from ..structure import Pair


def helices(pairs: Sequence[Pair], most: int | None = None) -> list[list[Pair]]:
    """Split sorted pairs into runs of stacked pairs.

    If that gives more than `most` runs, those that lie closest together are joined.
    """
    gaps = [(abs(k - i) + abs(j - l), index) for index, ((i, j), (k, l)) in enumerate(pairwise(pairs), 1)]
    widest = sorted((gap for gap in gaps if gap[0] > 2), reverse=True)
    cuts = sorted(index for _, index in (widest if most is None else widest[: most - 1]))
    return [list(pairs[first:last]) for first, last in pairwise([0, *cuts, len(pairs)]) if last > first]
