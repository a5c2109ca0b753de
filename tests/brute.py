"""Barriers by brute force over ViennaRNA's `eval_structure`. Nothing here uses the package."""

import heapq
import random
from contextlib import contextmanager
from functools import cache

import RNA

CANONICAL = ("GC", "CG", "AU", "UA", "GU", "UG")


def pairs_of(structure):
    opened, pairs = [], set()
    for position, symbol in enumerate(structure.replace("&", ""), 1):
        if symbol == "(":
            opened.append(position)
        elif symbol == ")":
            pairs.add((opened.pop(), position))
    return frozenset(pairs)


def dot_bracket(pairs, length):
    symbols = ["."] * length
    for i, j in pairs:
        symbols[i - 1], symbols[j - 1] = "()"
    return "".join(symbols)


def clash(one, other):
    (i, j), (k, l) = sorted([one, other])
    return len({i, j, k, l}) < 4 or i < k < j < l


def barrier(start, end, energy):
    """Return the lowest barrier of any direct path; `energy` takes a frozenset of pairs."""
    first, last = pairs_of(start), pairs_of(end)
    queue, seen = [(energy(first), 0, first)], {first}
    while True:
        saddle, _, state = heapq.heappop(queue)
        if state == last:
            return saddle - energy(first)
        removals = [state - {pair} for pair in state - last]
        additions = [state | {pair} for pair in last - state if not any(clash(pair, old) for old in state)]
        for neighbour in removals + additions:
            if neighbour not in seen:
                seen.add(neighbour)
                heapq.heappush(queue, (max(saddle, energy(neighbour)), -len(seen), neighbour))


@contextmanager
def loaded(parameters):
    """Load a parameter set in ViennaRNA's usual, process-wide way, as in "DNA_Mathews2004"."""
    if parameters:
        getattr(RNA, f"params_load_{parameters}")()
    try:
        yield
    finally:
        if parameters:
            RNA.params_load_RNA_Turner2004()


def compound_of(sequence, *, parameters=None, shape=None, slope=1.8, intercept=-0.6, **details):
    with loaded(parameters):
        compound = RNA.fold_compound(sequence, RNA.md(**details), RNA.OPTION_EVAL_ONLY)
    if shape:
        compound.sc_add_SHAPE_deigan([-999, *(-999 if x is None else x for x in shape)], slope, intercept)
    return compound


def turner_energy(compound):
    """Return a function from pairs to 0.01 kcal/mol."""
    return cache(lambda pairs: round(100 * compound.eval_structure(dot_bracket(pairs, compound.length))))


def additive_energy(weights):
    return lambda pairs: -sum(weights[pair] for pair in pairs)


def stacking_weights(compound, start, end):
    weights = {}
    for pair in pairs_of(start) | pairs_of(end):
        own = pairs_of(start) if pair in pairs_of(start) else pairs_of(end)
        i, j = pair
        stacks = [(*pair, i + 1, j - 1)] * ((i + 1, j - 1) in own)
        stacks += [(i - 1, j + 1, *pair)] * ((i - 1, j + 1) in own)
        # ViennaRNA answers with a huge number where a strand ends inside the stack.
        energies = [energy for stack in stacks if (energy := compound.eval_int_loop(*stack)) < 1_000_000]
        weights[pair] = max(0, round(-sum(energies) / 2))
    return weights


def random_structure(rng, sequence, most_pairs, *, keep=(), margin=0):
    """Add short helices of canonical pairs to `keep`. Every pair leaves `margin` bases outside itself."""
    bases = sequence.replace("&", "")
    pairs = set(keep)
    for _ in range(12 * len(bases)):
        i, j = sorted(rng.sample(range(1, len(bases) + 1), 2))
        for k in range(rng.randint(1, 4)):
            pair = (i + k, j - k)
            span = pair[1] - pair[0] + 1
            if len(pairs) >= most_pairs + len(keep) or not 5 <= span <= len(bases) - margin:
                break
            if bases[pair[0] - 1] + bases[pair[1] - 1] not in CANONICAL or any(clash(pair, p) for p in pairs):
                break
            pairs.add(pair)
    symbols = iter(dot_bracket(pairs, len(bases)))
    return "".join("&" if base == "&" else next(symbols) for base in sequence)


def random_case(rng, *, strands=1, most_pairs=6, margin=0):
    """Return a sequence, a start and an end, which often share pairs and so have several sections."""
    sequence = "&".join(
        "".join(rng.choices("ACGU", [1, 2, 2, 1], k=rng.randint(20, 60) // strands)) for _ in range(strands)
    )
    common = pairs_of(random_structure(rng, sequence, rng.randint(0, 4), margin=margin))
    start, end = (
        random_structure(rng, sequence, rng.randint(2, most_pairs), keep=common, margin=margin) for _ in "se"
    )
    return sequence, start, end


@cache
def distant_folds(length=400):
    """Return a sequence and two stable folds with no pair in common: far too hard for any brute force."""
    sequence = "".join(random.Random(length).choices("ACGU", k=length))
    compound = RNA.fold_compound(sequence)
    start = compound.mfe()[0]
    for i, j in pairs_of(start):
        compound.sc_add_bp(i, j, 50.0)
    return sequence, start, compound.mfe()[0]
