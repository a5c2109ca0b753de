"""Budgets and class membership straight from their definitions, sharing no code with the package."""

from functools import cache
from itertools import combinations, permutations, product

import networkx

from rnafold_budget.ordering import Graph


def graph_of(needs, costs=None, gains=None):
    """Name purchases 0, 1, ... and sales s0, s1, ...; weights that are not given are 1."""
    costs = costs or [1] * (1 + max((b for row in needs for b in row), default=-1))
    gains = gains or [1] * len(needs)
    sales = [f"s{number}" for number in range(len(needs))]
    return Graph(
        dict(enumerate(costs)), dict(zip(sales, gains, strict=True)), dict(zip(sales, needs, strict=True))
    )


def edges_of(*weights):
    """Return separate edges, each given as (cost, gain)."""
    costs, gains = zip(*weights, strict=True)
    return graph_of([[number] for number in range(len(weights))], costs, gains)


def random_weights(random):
    return random.choice([[1], [1], [1, 2, 3], [0, 1, 2, 5, 9], range(1, 30), range(10, 14)])


def reweighted(graph, random):
    weights = random_weights(random)
    buy, sell = ({name: random.choice(weights) for name in side} for side in (graph.buy, graph.sell))
    return Graph(buy, sell, graph.needs)


def sparse_graph(random, bought, fewest_needs=0):
    """Return a graph whose sales need a few purchases each, which in most draws lie close together."""
    reach, most = random.choice([2, 4, bought]), random.choice([2, 3, 3, 4])
    needs = []
    for _ in range(round(bought * random.uniform(0.7, 1.5))):
        centre = random.randrange(bought)
        count = random.randint(random.choice([fewest_needs, 2, 2]), most)
        needs.append([(centre + random.randint(-reach, reach)) % bought for _ in range(count)])
    return reweighted(graph_of(needs, [1] * bought), random)


def level(graph, owned):
    gains = (gain for sale, gain in graph.sell.items() if set(graph.needs[sale]) <= set(owned))
    return sum(graph.buy[purchase] for purchase in owned) - sum(gains)


def least_budget(graph, first=()):
    """Try every order of purchases that begins with `first`."""

    @cache
    def onwards(owned):
        here = level(graph, owned)
        choices = first[len(owned) : len(owned) + 1] or graph.buy.keys() - owned
        return min((max(here + graph.buy[b], onwards(owned | {b})) for b in choices), default=0)

    return onwards(frozenset())


def replay(graph, order):
    assert len(order) == len(graph.buy) + len(graph.sell)
    done, invested, peak = set(), 0, 0
    for name in order:
        assert name not in done and done.issuperset(graph.needs.get(name, ()))
        done.add(name)
        invested += graph.buy[name] if name in graph.buy else -graph.sell[name]
        peak = max(peak, invested)
    return peak


def subsets(items):
    return [frozenset(part) for size in range(len(items) + 1) for part in combinations(items, size)]


def classes_by_definition(graph):
    whole = graph.to_networkx()
    needs = {sale: set(row) for sale, row in graph.needs.items()}
    components = list(networkx.connected_components(whole))
    holds = {
        "bicliques": all(
            needs[s] == part & graph.buy.keys() for part in components for s in part & needs.keys()
        ),
        "chain": all(a <= b or b <= a for a, b in combinations(needs.values(), 2)),
        "forest": not networkx.cycle_basis(whole) and {*graph.buy.values(), *graph.sell.values()} <= {1},
        "path-cycle": all(degree <= 2 for _, degree in whole.degree),
        "trivially-perfect": _is_composed(graph, needs, join=(True, False)),
        "co-bipartite": _is_composed(graph, needs, join=(True, True)),
        "permutation": any(_is_proper_row(row, needs) for row in permutations(graph.buy)),
    }
    return tuple(name for name, member in holds.items() if member)


def _is_composed(graph, needs, join):
    def links(sales, purchases, present):
        return all(
            (b in needs[s]) == present for s, b in product(sales & needs.keys(), purchases & graph.buy.keys())
        )

    @cache
    def is_built(part):
        return len(part) <= 1 or any(
            links(half, part - half, forth)
            and links(part - half, half, back)
            and is_built(half)
            and is_built(part - half)
            for half in subsets(part)[1:-1]
            for forth, back in [(False, False), join]
        )

    return is_built(frozenset([*graph.buy, *graph.sell]))


def _is_proper_row(row, needs):
    places = [sorted(map(row.index, wanted)) for wanted in needs.values() if wanted]
    if any(span[-1] - span[0] >= len(span) for span in places):
        return False
    return not any(outer[0] < inner[0] and inner[-1] < outer[-1] for outer, inner in permutations(places, 2))
