import copy
import json
from functools import reduce
from operator import getitem

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rnafold_budget import Conditions, InputError, solve, verify

SEQUENCE, START, END = "GGGGAAAACCCCAAAAGGGG", "((((....))))........", "........((((....))))"


def solved(**arguments):
    return solve(START, END, sequence=SEQUENCE, **arguments).to_dict()


def changed(result, path, value):
    result = copy.deepcopy(result)
    reduce(getitem, path[:-1], result)[path[-1]] = value
    return result


def places(value, path=()):
    """Yield the path to every value inside JSON values."""
    children = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    for key, child in children:
        yield (*path, key)
        yield from places(child, (*path, key))


def passes(result):
    try:
        return bool(verify(result))
    except InputError:
        return False


@pytest.mark.parametrize("model", ["turner", "stacking", "pairs"])
def test_a_change_to_any_figure_is_caught(model):
    result = solved(model=model)
    assert verify(result) == ((), True)
    tried = 0
    for path in places(result):
        value = reduce(getitem, path, result)
        if path[0] not in ("limits", "conditions") and isinstance(value, int | float):
            others = (
                [not value]
                if isinstance(value, bool)
                else [value + 1, value - 0.01, value + 0.001, str(value)]
            )
            tried += 1
            assert not any(passes(changed(result, path, other)) for other in others), path
    assert tried > 30


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["sequence"], "GAGGAAAACCUCAAAAGAGG", "the energy is given as"),
        (["sequence"], SEQUENCE[1:], "differ in length"),
        (["sequence"], SEQUENCE[:9] + "&" + SEQUENCE[10:], "differ in length"),
        (["sequence"], SEQUENCE[1:] + "\0", "other symbols"),
        (["sequence"], None, "needs a sequence"),
        (["model"], "stacking", "the energy is given as"),
        (["unit"], "pairs", "unit"),
        (["conditions", "temperature"], 25, "the energy is given as"),
        (["conditions", "parameters"], "rna_turner1999", "the energy is given as"),
        (["conditions", "shape"], [1.0] * 30, "SHAPE data"),
        (["stopped_by"], "effort", "ended by effort"),
        (["turner_barrier"], 1.0, "additive"),
        (["steps"], [], "no steps"),
        (["steps", 0, "structure"], "(((((...))))........", "never closed"),
        (["steps", 2, "structure"], "." * 20, "step 2: the structure"),
        (["steps", 1, "move", "op"], "add", "step 1: cannot add"),
        (["steps", 1, "move", "j"], 99, "not a pair of this RNA"),
        (["steps", 1, "move"], None, "has a move"),
    ],
)
def test_a_false_statement_is_named(path, value, message):
    assert message in verify(changed(solved(), path, value)).faults[0]


def counted_path(*steps):
    """Return a `pairs` result whose figures all agree with the given structures and moves."""
    energies = [-structure.count("(") for structure, _ in steps]
    barrier = max(energies) - energies[0]
    return {
        "format": 1,
        "model": "pairs",
        "unit": "pairs",
        "sequence": None,
        "barrier": barrier,
        "lower_bound": barrier,
        "optimal": True,
        "saddle_energy": max(energies),
        "steps": [
            {
                "structure": structure,
                "energy": energy,
                "move": move and dict(zip(["op", "i", "j"], move, strict=True)),
            }
            for (structure, move), energy in zip(steps, energies, strict=True)
        ],
    }


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([("(...)..", None), ("(.(.).)", ("add", 3, 7)), ("..(...)", ("remove", 1, 5))], "crosses"),
        ([(".......", None), ("(...)..", ("add", 1, 5)), ("(.(.).)", ("add", 3, 7))], "cross"),
        ([(".....", None), ("(...)", ("add", 1, 5)), (".....", ("remove", 1, 5))], "not direct"),
        (
            [("(...).....", None), ("..........", ("remove", 1, 5)), (".....(...)", ("add", 6, 10))],
            "a direct path has 0.00",
        ),
    ],
)
def test_a_forgery_that_agrees_with_itself_is_caught(steps, message):
    assert message in verify(counted_path(*steps)).faults[0]


def test_a_false_class_is_caught():
    assert "not in the class forest" in verify(solved(model="pairs") | {"classes": ["forest"]}).faults[0]


def test_a_weak_but_true_bound_passes():
    assert verify(solved() | {"lower_bound": 0.0, "optimal": False, "stopped_by": "time-limit"})


@pytest.mark.parametrize("key", ["parameters", "shape"])
def test_a_result_cannot_make_us_open_a_file(repo, key):
    with pytest.raises(InputError, match=f"the field '{key}'"):
        verify(changed(solved(), ["conditions", key], str(repo / "data" / "switch.shape")))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ('{"format": 1,\n"model"', "line 2: not valid JSON"),
        ("[1, 2]", "not a result"),
        ('{"a":' + "[" * 100_000, "not a result"),
        ('{"format": 1}', "'model' is missing"),
        ('{"format": 1, "barrier": 1, "barrier": 2}', "given twice"),
        ('{"format": 1}\n{"format": 1}', "line 2: more follows"),
        ('{"name": "a", "error": "unbalanced"}', "failed and has no result"),
    ],
    ids=range(8),
)
def test_a_malformed_file_is_refused_by_name(tmp_path, text, message):
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(InputError, match=rf"bad\.json.*{message}"):
        verify(tmp_path / "bad.json")


JSON_VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.just(10**400)
    | st.floats()
    | st.text("(.)&GN\0é", max_size=20),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["i", "op", "end"]), inner),
    max_leaves=4,
)


@pytest.fixture(scope="module", params=["turner", "stacking"])
def result(request):
    return solved(model=request.param, conditions=Conditions(shape=[0.5, None]))


@settings(max_examples=400)
@given(data=st.data(), value=JSON_VALUES)
def test_any_value_in_any_place_gives_a_verdict_or_our_error(result, data, value):
    path = data.draw(st.sampled_from(list(places(result))))
    is_figure = path[0] in ("barrier", "lower_bound", "saddle_energy", "optimal", "steps")
    if passes(json.loads(json.dumps(changed(result, path, value)))) and is_figure:
        assert value == reduce(getitem, path, result)
