"""The counterexamples of docs/ordering.md: what the paper's statement gives, and what is true."""

from itertools import accumulate, permutations
from math import comb

from graph_oracles import edges_of, graph_of, least_budget, level, replay

from rnafold_budget import ordering
from rnafold_budget.ordering import Graph, solve

PATH_OF_FIVE = graph_of([[0], [0, 1], [1]])


def budget(graph, method):
    found = solve(graph, method=method).budget
    assert found == least_budget(graph)
    return found


def by_edges(graph, numbers):
    return replay(graph, [name for number in numbers for name in (number, f"s{number}")])


def test_projective_plane_bound():
    p = 2
    assert p * p - comb(p, 2) + p == 5
    assert budget(ordering.projective_plane(p), "auto") == (p + 1) * (p + 2) // 2 - p == 4


def test_forest_formula():
    graph = graph_of([[0], [0]])
    assert len(graph.buy) - len(graph.sell) + 1 == 0
    assert budget(graph, "forest") == 1


def test_positive_bicliques_need_an_order():
    graph = edges_of((2, 2), (1, 2))
    assert by_edges(graph, [0, 1]) == 2
    assert budget(graph, "bicliques") == 1


def test_min_max_formula():
    profits = [-1, 1]
    assert min(max([0, *accumulate(order[:-1])]) for order in permutations(profits)) == 0
    assert budget(edges_of((1, 1)), "subset-dp") == 1


def test_the_empty_set_is_not_positive():
    graph = edges_of((1, 1))
    assert level(graph, []) <= 0
    assert list(ordering.positive_minimal_sets(graph, 1)) == [{0}]


def test_a_free_sale_makes_no_set_positive():
    graph = graph_of([[], [0]], [1, 1])
    assert level(graph, [1]) <= 0
    assert least_budget(graph, first=(1,)) > budget(graph, "general") == 0
    assert list(ordering.positive_minimal_sets(graph, 0)) == [{0}]


def test_the_union_of_lemma_4_7_can_be_negative():
    graph = edges_of((1, 2), (3, 3), (3, 1))
    assert level(graph, [1]) <= 0 and least_budget(edges_of((3, 3))) > 2
    assert budget(graph, "general") == 2 and level(graph, graph.buy) > 0


def test_the_second_graph_of_a_join_goes_first():
    graph = graph_of([[0, 1, 2], [2], [2]])
    assert least_budget(graph_of([[0, 1]])) == 2
    assert budget(graph, "trivially-perfect") == 1


def test_the_split_of_lemma_5_3_can_be_empty():
    users = {b: {sale for sale, row in PATH_OF_FIVE.needs.items() if b in row} for b in PATH_OF_FIVE.buy}
    common = users[0] & users[1]
    largest = max(m for m in (1, 2) if len(common) >= m)
    assert [b for b in users if len(users[b]) < largest] == []
    tree = ordering.decomposition_tree(PATH_OF_FIVE, "trivially-perfect")
    assert all(len(node.children) >= 2 for node in tree if node.operation != "vertex")


def test_the_bisection_of_algorithm_1_never_ends():
    graph, low, high = edges_of((1, 1)), 1, 1
    middle = (low + high) // 2
    assert solve(graph, budget=middle).enough and (low, middle) == (low, high)
    assert (budget(graph, "general"), budget(edges_of((0, 1)), "general")) == (1, 0)


def test_optimal_orders_do_not_combine():
    weights, stored = [(2, 1), (5, 4), (3, 2), (3, 2)], [1, 0, 2]
    assert by_edges(edges_of(*weights[:3]), stored) == least_budget(edges_of(*weights[:3]))
    graph = edges_of(*weights)
    assert min(by_edges(graph, [*stored[:place], 3, *stored[place:]]) for place in range(4)) == 6
    assert {budget(graph, method) for method in ("trivially-perfect", "co-bipartite", "permutation")} == {5}


def test_nested_intervals_may_share_either_end():
    for row in permutations(PATH_OF_FIVE.buy):
        assert {max(map(row.index, needs)) for needs in PATH_OF_FIVE.needs.values()} == {0, 1}
    assert "permutation" in ordering.graph_classes(PATH_OF_FIVE)


def test_the_superset_can_be_undefined():
    graph = graph_of([[0], [1, 2], [0, 2, 3]], [2, 2, 2, 1], [1, 1, 2])
    assert ordering.closure(graph, 4, bought=[1, 2]) == {1, 2}
    costs = [sum(map(graph.buy.get, prime)) for prime in ordering.prime_sets(graph, bought=[1, 2])]
    assert level(graph, [1, 2]) + min(costs) > budget(graph, "general") == 4


def test_each_prime_can_be_after_the_other():
    graph = graph_of([[0], [1, 2], [0, 1, 3]], [2, 2, 3, 2], [1, 2, 3])
    assert ordering.prime_sets(graph) == [{0}, {1, 2}]
    assert min(least_budget(graph, first) for first in [(0, 1, 2), (1, 2)]) > budget(graph, "general") == 5


def test_nothing_left_to_sell_is_not_enough():
    graph = Graph({"b": 1}, {}, {})
    assert solve(graph, method="general", budget=0).enough is False
