"""Recognisers against the definitions, and the decomposition trees."""

import sys
from itertools import combinations, combinations_with_replacement, product
from random import Random

import pytest
from graph_oracles import classes_by_definition, graph_of, replay, sparse_graph, subsets

from rnafold_budget import InputError
from rnafold_budget.ordering import Graph, decomposition_tree, graph_classes, random_graph, solve
from rnafold_budget.ordering.classes.component import CLASSES

TREE_KINDS = "trivially-perfect", "co-bipartite"
HEXAGON = graph_of([[0, 1], [1, 2], [2, 0]])


def test_every_graph_of_three_by_three():
    for needs in combinations_with_replacement(subsets(range(3)), 3):
        graph = graph_of(needs, [1] * 3)
        assert graph_classes(graph) == classes_by_definition(graph), needs


def test_random_graphs_and_members_with_one_edge_changed():
    verdicts = set()
    for seed in range(250):
        random = Random(seed)
        graph = random_graph(random.choice(CLASSES), random.randint(7, 9), seed=seed, max_weight=1)
        if seed % 3 == 0 or not (graph.buy and graph.sell) or len(graph.buy) > 5:
            graph = sparse_graph(random, 4)
        sale, purchase = random.choice(list(product(graph.sell, graph.buy)))
        graph = Graph(graph.buy, graph.sell, {**graph.needs, sale: {*graph.needs[sale]} ^ {purchase}})
        found = graph_classes(graph)
        assert found == classes_by_definition(graph), seed
        verdicts |= {(name, name in found) for name in CLASSES}
    assert len(verdicts) == 2 * len(CLASSES)


@pytest.mark.parametrize("name", CLASSES)
def test_generators_give_members_of_the_size_asked(name):
    for seed in range(60):
        graph = random_graph(name, 2 + 2 * seed, seed=seed)
        assert name in graph_classes(graph)
        assert len(graph.buy) + len(graph.sell) == 2 + 2 * seed
    assert random_graph(name, 30, seed=1) == random_graph(name, 30, seed=1) != random_graph(name, 30, seed=2)


@pytest.mark.parametrize("kind", TREE_KINDS)
def test_a_tree_rebuilds_its_graph(kind):
    for seed in range(40):
        graph = random_graph(kind, 2 + seed, seed=seed)
        tree = decomposition_tree(graph, kind)
        below, edges = {}, set()
        for number, (operation, children, vertex) in reversed(list(enumerate(tree))):
            below[number] = [name for child in children for name in below[child]] or [vertex]
            for early, late in combinations(children if operation != "union" else (), 2):
                edges |= set(product(below[early], below[late]))
                edges |= set(product(below[late], below[early]) if operation == "join" else ())
        assert sorted(below[0]) == sorted([*graph.buy, *graph.sell])
        needs = {sale: [b for b in graph.buy if (b, sale) in edges] for sale in graph.sell}
        assert Graph(graph.buy, graph.sell, needs) == graph


@pytest.mark.parametrize("kind", TREE_KINDS)
def test_a_tree_deeper_than_the_recursion_limit(kind):
    # Each round sets an edge beside the graph so far, and adds a sale that needs everything.
    rounds = 120
    graph = graph_of([row for last in range(rounds) for row in ([last], range(last + 1))])
    limit = sys.getrecursionlimit()
    frame, depth = sys._getframe(), 0
    while frame := frame.f_back:
        depth += 1
    sys.setrecursionlimit(depth + 80)
    try:
        tree, result = decomposition_tree(graph, kind), solve(graph, method=kind)
    finally:
        sys.setrecursionlimit(limit)
    depths = {0: 0}
    for number, node in enumerate(tree):
        depths |= dict.fromkeys(node.children, depths[number] + 1)
    assert max(depths.values()) > rounds
    assert result.budget == replay(graph, result.order) == 1


@pytest.mark.parametrize(
    ("method", "graph", "reason"),
    [
        ("bicliques", graph_of([[0], [0, 1]]), "'s0' is connected to 1 but does not need it"),
        ("chain", graph_of([[0], [1]]), "'s0' and 's1' each need something"),
        ("forest", graph_of([[0]], [2], [2]), "0 weighs 2"),
        ("forest", graph_of([[0, 1], [0, 1]]), "has a cycle"),
        ("path-cycle", graph_of([[0, 1, 2]]), "'s0' has 3 neighbours"),
        ("trivially-perfect", HEXAGON, "induced path or cycle of six"),
        ("co-bipartite", graph_of([[0, 1], [1, 2], [2, 3]]), "complement is connected"),
        ("permutation", HEXAGON, "no row of purchases"),
    ],
)
def test_a_class_method_says_why_it_does_not_apply(method, graph, reason):
    with pytest.raises(InputError, match=reason):
        solve(graph, method=method)


def test_no_tree_outside_the_class():
    with pytest.raises(InputError, match="not trivially perfect"):
        decomposition_tree(HEXAGON, "trivially-perfect")
