"""Every method against brute force, and against reference budgets."""

import json
from random import Random

import pytest
from graph_oracles import edges_of, graph_of, least_budget, replay, reweighted, sparse_graph

from rnafold_budget import InputError
from rnafold_budget.ordering import Graph, graph_classes, projective_plane, random_graph, solve
from rnafold_budget.ordering.classes.component import CLASSES
from rnafold_budget.ordering.engine import METHODS


def check(graph, method, expected):
    result = solve(graph, method=method)
    assert (result.budget, result.lower_bound, replay(graph, result.order)) == (expected,) * 3
    assert result.optimal and result.method == method and result.stopped_by is None


def side_by_side(*graphs):
    buy, sell, needs = {}, {}, {}
    for number, graph in enumerate(graphs):
        buy |= {(number, name): weight for name, weight in graph.buy.items()}
        sell |= {(number, name): weight for name, weight in graph.sell.items()}
        needs |= {(number, sale): [(number, need) for need in row] for sale, row in graph.needs.items()}
    return Graph(buy, sell, needs)


@pytest.mark.parametrize(
    ("method", "most"), [("auto", 8), ("subset-dp", 7), ("polyspace", 6), ("general", 7)]
)
def test_methods_for_any_graph(method, most):
    for seed in range(150):
        random = Random(seed)
        graph = sparse_graph(random, random.randint(1, most))
        check(graph, method, least_budget(graph))


@pytest.mark.parametrize("name", CLASSES)
def test_class_methods(name):
    for seed in range(120):
        random = Random(seed)
        graph = random_graph(name, random.randint(2, 13), seed=seed)
        graph = graph if name == "forest" else reweighted(graph, random)
        expected = least_budget(graph)
        check(graph, name, expected)
        check(graph, "auto", expected)


def test_auto_interleaves_components_of_different_kinds():
    for seed in range(150):
        random = Random(seed)
        members = [random_graph(random.choice(CLASSES), random.randint(2, 8), seed=seed) for _ in range(2)]
        graph = side_by_side(*members, sparse_graph(random, 5, fewest_needs=2))
        check(graph, "auto", solve(graph, method="general").budget)


@pytest.mark.parametrize("name", CLASSES)
def test_auto_agrees_with_each_class_method_on_larger_members(name):
    for seed in range(6):
        graph = random_graph(name, 70, seed=seed, max_weight=1 + 4 * seed)
        check(graph, "auto", solve(graph, method=name).budget)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (Graph({}, {}, {}), 0),
        (Graph({"b": 1}, {}, {}), 1),
        (Graph({}, {"s": 1}, {}), 0),
        (graph_of([[], [0]]), 0),
    ],
)
def test_graphs_with_next_to_nothing(method, graph, expected):
    check(graph, method, expected)


@pytest.mark.parametrize(("prime", "expected"), [(2, 4), (3, 7)])
def test_projective_planes(prime, expected):
    graph = projective_plane(prime)
    assert {len(set(a) & set(b)) for a in graph.needs.values() for b in graph.needs.values()} == {
        1,
        prime + 1,
    }
    check(graph, "auto", expected)
    check(graph, "subset-dp", expected)


@pytest.mark.parametrize(("method", "size"), [("subset-dp", 23), ("polyspace", 15), ("general", 41)])
def test_an_exponential_method_refuses_a_large_graph(method, size):
    with pytest.raises(InputError, match=f"too large .* {size} purchases"):
        solve(edges_of(*[(1, 1)] * size), method=method)


def test_the_subset_table_must_fit_the_memory_limit():
    with pytest.raises(InputError, match="memory"):
        solve(edges_of(*[(1, 1)] * 20), method="subset-dp", max_memory="10M")


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="use one of auto, subset-dp"):
        solve(edges_of((1, 1)), method="best")


def reference_graphs(path):
    for line in path.read_text().splitlines():
        entry = json.loads(line)
        buy, sell = (dict(Random(0).sample(sorted(entry[k].items()), len(entry[k]))) for k in ("buy", "sell"))
        yield Graph(buy, sell, entry["needs"]), entry["budget"]


def test_small_reference_graphs(shared):
    most = {"auto": 99, "general": 99, "subset-dp": 11, "polyspace": 7}
    for graph, budget in reference_graphs(shared / "data" / "graphs.jsonl"):
        for method in *graph_classes(graph), *(name for name in most if len(graph.buy) <= most[name]):
            check(graph, method, budget)


def test_large_reference_graphs(shared):
    for graph, budget in reference_graphs(shared / "data" / "graphs_large.jsonl"):
        for method in "auto", *graph_classes(graph):
            if method != "permutation" or len(graph.buy) < 100:
                check(graph, method, budget)
