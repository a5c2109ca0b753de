"""The paper's concepts against their definitions."""

from random import Random

import pytest
from graph_oracles import graph_of, least_budget, level, sparse_graph, subsets

from rnafold_budget import InputError
from rnafold_budget.ordering import Graph, budget_of, closure, positive_minimal_sets, prime_sets, sellable


def cases():
    for seed in range(80):
        random = Random(seed)
        graph = sparse_graph(random, 5)
        yield graph, frozenset(random.sample(range(5), seed % 3)), least_budget(graph) + seed % 2


def minimal(family):
    return {part for part in family if not any(other < part for other in family)}


def is_affordable(graph, bought, part, budget):
    return not part or any(
        level(graph, bought | part - {last}) + graph.buy[last] <= budget
        and is_affordable(graph, bought, part - {last}, budget)
        for last in part
    )


def test_sellable():
    graph = graph_of([[], [0], [0, 1]])
    assert [sellable(graph, bought) for bought in ([], [1], [0])] == [{"s0"}, {"s0"}, {"s0", "s1"}]
    with pytest.raises(InputError, match="'s0' is not a purchase"):
        sellable(graph, ["s0"])


def test_prime_sets():
    for graph, bought, _ in cases():
        before = sellable(graph, bought)
        selling = [
            part for part in subsets(graph.buy.keys() - bought) if sellable(graph, bought | part) > before
        ]
        assert set(prime_sets(graph, bought=bought)) == minimal(selling)


def test_positive_minimal_sets():
    for graph, bought, budget in cases():
        positive = [
            part
            for part in subsets(graph.buy.keys() - bought)[1:]
            if level(graph, bought | part) <= level(graph, bought)
            and is_affordable(graph, bought, part, budget)
        ]
        assert set(positive_minimal_sets(graph, budget, bought=bought)) == minimal(positive)


def test_the_closure_leaves_no_positive_set_and_costs_no_budget():
    for graph, _, budget in cases():
        closed = closure(graph, budget)
        assert not list(positive_minimal_sets(graph, budget, bought=closed))
        rest = Graph(
            {name: cost for name, cost in graph.buy.items() if name not in closed},
            {**graph.sell, "capital": budget},
            {sale: set(row) - closed for sale, row in graph.needs.items()},
        )
        spent = sum(graph.buy[name] for name in closed)
        assert least_budget(Graph({**rest.buy, "spent": spent}, rest.sell, rest.needs), ("spent",)) == 0


def test_budget_of_an_order():
    graph = graph_of([[0], [1]], [2, 1], [2, 2])
    assert [budget_of(graph, order) for order in ([0, 1, "s0", "s1"], [1, "s1", 0, "s0"])] == [3, 1]


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        (["s0", 0], "'s0' needs 0"),
        ([0, 0], "comes twice"),
        ([0], "leaves out 's0'"),
        (["x"], "not in the graph"),
    ],
)
def test_what_is_no_order_is_refused(order, cause):
    with pytest.raises(InputError, match=cause):
        budget_of(graph_of([[0]]), order)
