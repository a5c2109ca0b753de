"""The lowest-barrier direct path between two RNA secondary structures, with a proof.

Begin with `solve`. Figures are in `rnafold_budget.render`, the graph engine in `rnafold_budget.ordering`,
and the readers in `rnafold_budget.formats`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import __version__

if TYPE_CHECKING:
    from .batch import barrier_tree, run_batch, solve_batch
    from .conflict import conflict_graph
    from .energy import Conditions
    from .errors import InputError
    from .pathway import Move, Pathway, Step
    from .solver import solve
    from .structure import Structure
    from .verification import Verdict, verify

__all__ = [
    "Conditions",
    "InputError",
    "Move",
    "Pathway",
    "Step",
    "Structure",
    "Verdict",
    "__version__",
    "barrier_tree",
    "conflict_graph",
    "run_batch",
    "solve",
    "solve_batch",
    "verify",
]

# Each name is imported when first used, as start-up is part of the command's speed.
_HOMES = {
    "Conditions": "energy",
    "InputError": "errors",
    "Move": "pathway",
    "Pathway": "pathway",
    "Step": "pathway",
    "Structure": "structure",
    "Verdict": "verification",
    "barrier_tree": "batch",
    "conflict_graph": "conflict",
    "run_batch": "batch",
    "solve": "solver",
    "solve_batch": "batch",
    "verify": "verification",
}


def _public_name(name: str) -> Any:
    if name in ("formats", "ordering", "render"):
        return import_module(f".{name}", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(f".{_HOMES[name]}", __name__), name)
    return value


if not TYPE_CHECKING:  # so that type checkers still catch a misspelt name
    __getattr__ = _public_name


def __dir__() -> list[str]:
    return list(__all__)
