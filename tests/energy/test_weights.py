import math

import pytest

from rnafold_budget import InputError, Structure
from rnafold_budget.energy.turner import TurnerModel
from rnafold_budget.energy.weights import custom_weights, stacking_weights

HAIRPIN, SHORTER = map(Structure.from_dot_bracket, ["((((....))))", "..((....)).."])


def test_a_pair_weighs_half_of_its_stacks_and_a_shared_one_those_of_the_start():
    model = TurnerModel("GGGGAAAACCCC")
    half = -model.compound.eval_int_loop(1, 12, 2, 11) // 2
    forwards = {(1, 12): half, (2, 11): 2 * half, (3, 10): 2 * half, (4, 9): half}
    assert stacking_weights(HAIRPIN, SHORTER, model) == forwards
    assert stacking_weights(SHORTER, HAIRPIN, model) == forwards | {(3, 10): half}


def test_an_unfavourable_stack_weighs_nothing():
    assert set(stacking_weights(HAIRPIN, SHORTER, TurnerModel("AAAAAAAAAAAA")).values()) == {0}


def test_pairs_do_not_stack_across_a_strand_break():
    nicked = Structure.from_dot_bracket("((&((....))))")
    assert len(set(stacking_weights(nicked, nicked, TurnerModel("GG&GGAAAACCCC")).values())) == 1


def test_every_change_to_given_weights_is_reported():
    weights, warnings = custom_weights(
        HAIRPIN, SHORTER, {(1, 12): 0.29, (2, 11): 1.234, (3, 10): 1, (5, 6): 9}
    )
    assert weights == {(1, 12): 29, (2, 11): 123, (3, 10): 100, (4, 9): 0}
    assert [warning.split()[-1] for warning in warnings] == ["2-11", "4-9"]


def test_a_moving_pair_needs_a_weight():
    with pytest.raises(InputError, match="lack 2-11"):
        custom_weights(HAIRPIN, SHORTER, {(1, 12): 1})


@pytest.mark.parametrize("weight", [-1, math.nan, math.inf, "2", None])
def test_a_senseless_weight_is_refused(weight):
    with pytest.raises(InputError, match="weight of 2-11"):
        custom_weights(HAIRPIN, SHORTER, {(1, 12): 1, (2, 11): weight})
