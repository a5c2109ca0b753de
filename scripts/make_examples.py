#!/usr/bin/env python3
"""Write the examples in data/. They are all designed or drawn here, from one seed."""

import argparse
import math
import random
from pathlib import Path

import RNA

from rnafold_budget import Structure

SEED = 1
LENGTH = 66
PAIRING = {"A": "U", "C": "G", "G": "CU", "U": "AG"}


def helices(*stems):
    """Return the structure of stems given as (first base, last base, number of pairs)."""
    return Structure(LENGTH, frozenset((i + k, j - k) for i, j, size in stems for k in range(size)))


# Two outer hairpins melt, and their halves pair with each other in a rod. The middle hairpin stays.
HAIRPINS = helices((3, 22, 7), (27, 38, 4), (43, 62, 7))
ROD = helices((2, 65, 6), (15, 50, 8), (27, 38, 4))
START, END = HAIRPINS.dot_bracket(), ROD.dot_bracket()


def mutated(rng, bases, position):
    """Redraw one base, and every base that is tied to it by pairs of either structure."""
    bases = {**bases, position: rng.choice("ACGU")}
    drawn, pending = {position}, [position]
    while pending:
        base = pending.pop()
        for pair in sorted(HAIRPINS.pairs | ROD.pairs):
            if base in pair and (partner := sum(pair) - base) not in drawn:
                bases[partner] = rng.choice(PAIRING[bases[base]])
                drawn.add(partner)
                pending.append(partner)
    return bases


def spelt(bases):
    return "".join(bases[position] for position in range(1, LENGTH + 1))


def design_fault(sequence):
    """Return 0 if the rod is the ground state, with the hairpins a little above it, and more otherwise."""
    if any(sequence[j - 1] not in PAIRING[sequence[i - 1]] for i, j in HAIRPINS.pairs | ROD.pairs):
        return math.inf
    compound = RNA.fold_compound(sequence)
    lowest = compound.mfe()[1]
    start, end = compound.eval_structure(START), compound.eval_structure(END)
    unsettled = sum(local_minimum(compound, target) != target for target in (START, END))
    return round(end - lowest + max(0, abs(start - end - 1) - 0.5) + max(0, end + 18) + unsettled, 2)


def local_minimum(compound, structure):
    table = RNA.ptable(structure)
    compound.path_gradient(table, RNA.PATH_NO_TRANSITION_OUTPUT | RNA.MOVESET_DEFAULT)
    return RNA.db_from_ptable(table)


def designed_switch(rng):
    """Return a bistable sequence on which a narrow findpath misses the best path in both directions."""
    while True:
        bases, fault = dict.fromkeys(range(1, LENGTH + 1), "A"), math.inf
        for position in range(1, LENGTH + 1):
            bases = mutated(rng, bases, position)
        for _ in range(1500):
            trial = mutated(rng, bases, rng.randint(1, LENGTH))
            if (trial_fault := design_fault(spelt(trial))) <= fault:
                bases, fault = trial, trial_fault
            if fault == 0:
                break
        compound = RNA.fold_compound(spelt(bases))
        narrow = min(compound.path_findpath_saddle(*ends, 10) for ends in [(START, END), (END, START)])
        if fault == 0 and narrow - compound.path_findpath_saddle(START, END, 1000) >= 100:
            return spelt(bases)


def lowest_minima(sequence, count, spread):
    """Return the lowest local minima that differ from each other by at least `spread` pairs."""
    compound = RNA.fold_compound(sequence, RNA.md(uniq_ML=1))
    minima = []
    for _, structure in sorted((round(s.energy, 2), s.structure) for s in compound.subopt(700)):
        is_new = all(RNA.bp_distance(structure, other) >= spread for other in minima)
        if is_new and local_minimum(compound, structure) == structure:
            minima.append(structure)
            if len(minima) == count:
                break
    return minima


def pair_table(rng, switch):
    rows = [("name", "sequence", "start", "end"), ("switch", switch, START, END)]
    for length in 40, 50, 60, 70, 80:
        minima = []
        while len(minima) < 2:
            sequence = "".join(rng.choices("ACGU", k=length))
            minima = lowest_minima(sequence, 2, length // 3)
        rows.append((f"random-{length}", sequence, minima[1], minima[0]))
    return ["\t".join(row) for row in rows]


def examples():
    rng = random.Random(SEED)
    sequence = designed_switch(rng)
    compound = RNA.fold_compound(sequence)

    def scored(structure):
        return f"{structure} ({compound.eval_structure(structure):.2f})"

    paired = {base for pair in HAIRPINS.pairs for base in pair}
    bonds = {"CG": 3, "AU": 2, "GU": 1}
    return {
        "start.db": [">hairpins", sequence, scored(START)],
        "end.db": [">rod", sequence, scored(END)],
        "switch.db": [">switch", sequence, scored(START), scored(END)],
        "minima.db": [">minima", sequence, *map(scored, lowest_minima(sequence, 8, 6))],
        "pairs.tsv": pair_table(rng, sequence),
        # Simulated: low where the start is paired, high elsewhere.
        "switch.shape": [
            f"{position} {base} {rng.expovariate(8 if position in paired else 1.2):.3f}"
            for position, base in enumerate(sequence, 1)
        ],
        "weights.tsv": [
            f"{i}\t{j}\t{bonds[''.join(sorted(sequence[i - 1] + sequence[j - 1]))]}"
            for i, j in sorted(HAIRPINS.pairs | ROD.pairs)
        ],
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).resolve().parents[1] / "data")
    folder = parser.parse_args().folder
    for name, lines in examples().items():
        (folder / name).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
