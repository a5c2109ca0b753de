"""Order purchases and sales so that they need the least capital, in any weighted bipartite graph.

The problem and its classes are those of Rafiey, Kinne, Maňuch and Rafiey, Ordering with precedence
constraints and budget minimization. Begin with `solve`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .concepts import budget_of, closure, positive_minimal_sets, prime_sets, sellable
    from .files import read_graph, write_graph
    from .generators import projective_plane, random_graph
    from .graph import Graph
    from .recognition import TreeNode, decomposition_tree, graph_classes
    from .solver import Ordering, solve

__all__ = [
    "Graph",
    "Ordering",
    "TreeNode",
    "budget_of",
    "closure",
    "decomposition_tree",
    "graph_classes",
    "positive_minimal_sets",
    "prime_sets",
    "projective_plane",
    "random_graph",
    "read_graph",
    "sellable",
    "solve",
    "write_graph",
]


def _load(name: str) -> Any:
    """Import the public names on first use, since the RNA models need only the engine beneath them."""
    if name in __all__:
        for home in "graph", "files", "solver", "recognition", "concepts", "generators":
            if found := getattr(import_module(f".{home}", __name__), name, None):
                return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if not TYPE_CHECKING:
    __getattr__ = _load


def __dir__() -> list[str]:
    return __all__
