"""The weights of pairs in the additive models, in hundredths."""

from ..structure import Pair, Structure
from .turner import TurnerModel


def unit_weights(start: Structure, end: Structure) -> dict[Pair, int]:
    """Weigh every pair as one, so that the energy is minus the number of pairs."""
    return dict.fromkeys(start.pairs | end.pairs, 100)


def stacking_weights(start: Structure, end: Structure, model: TurnerModel) -> dict[Pair, int]:
    """Give each pair half the stabilisation of its stacks in its own structure, the start if it is shared."""
    return _half_stacks(end, model) | _half_stacks(start, model)


def _half_stacks(structure: Structure, model: TurnerModel) -> dict[Pair, int]:
    totals = dict.fromkeys(structure.pairs, 0)
    for i, j in structure.pairs:
        # Neighbours on different strands do not stack: the break makes their loop an exterior one.
        if (i + 1, j - 1) in totals and i not in structure.breaks and j - 1 not in structure.breaks:
            energy = model.compound.eval_int_loop(i, j, i + 1, j - 1)
            totals[i, j] += energy
            totals[i + 1, j - 1] += energy
    return {pair: max(0, round(-total / 2)) for pair, total in totals.items()}
