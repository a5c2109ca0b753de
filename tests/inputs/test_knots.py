import random
from functools import cache
from itertools import combinations

import pytest

from rnafold_budget.inputs.knots import crossing_pairs, pairs_to_unknot


def cross(first, second):
    (i, j), (k, l) = sorted([first, second])
    return i < k < j < l


def is_nested(pairs):
    return not any(cross(*two) for two in combinations(pairs, 2))


def random_pairs(rng, count):
    ends = rng.sample(range(1, 3 * count + 2), 2 * count)
    if rng.random() < 0.5:  # local knots, side by side
        ends.sort(key=lambda end: end + rng.uniform(0, 12))
    return {tuple(sorted(ends[at : at + 2])) for at in range(0, len(ends), 2)}


def test_the_subset_is_a_largest_of_all_subsets():
    rng = random.Random(1)
    for _ in range(300):
        pairs = random_pairs(rng, rng.randint(0, 8))
        kept = pairs - set(pairs_to_unknot(pairs))
        assert is_nested(kept)
        assert not any(map(is_nested, combinations(pairs, len(kept) + 1)))
        assert set(crossing_pairs(pairs)) == {p for p in pairs if any(cross(p, q) for q in pairs)}


@pytest.mark.parametrize("seed", range(20))
def test_larger_cases_match_the_textbook_recursion(seed):
    pairs = random_pairs(random.Random(seed), 45)
    partner = dict(pairs)

    @cache
    def most(first, last):
        if first >= last:
            return 0
        closing = partner.get(first, last + 1)
        paired = 1 + most(first + 1, closing - 1) + most(closing + 1, last) if closing <= last else 0
        return max(paired, most(first + 1, last))

    kept = pairs - set(pairs_to_unknot(pairs))
    assert is_nested(kept)
    assert len(kept) == most(1, 140)


def test_a_tie_keeps_the_five_prime_helix_whatever_lies_around_it():
    knot = {(11, 22), (12, 21), (15, 28), (16, 27)}
    for around in (set(), {(1, 40), (3, 8)}, {(31, 36), (33, 38), (34, 37)}):
        assert set(pairs_to_unknot(knot | around)) & knot == {(15, 28), (16, 27)}


def test_deep_knots_need_no_recursion():
    long_helix = {(at, 9001 - at) for at in range(1, 3001)}
    assert pairs_to_unknot(long_helix | {(4000, 9500)}) == [(4000, 9500)]
