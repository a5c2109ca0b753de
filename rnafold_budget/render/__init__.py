"""Figures of pathways and datasets. matplotlib is loaded when the first one is drawn."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .target import check_target

if TYPE_CHECKING:
    from .compare import plot_compare
    from .conflict import plot_conflict
    from .datasets import plot_barriers, plot_tree
    from .output import notebook_bundle, save
    from .profile import plot_profile
    from .steps import plot_steps
    from .summary import plot_summary

__all__ = [
    "check_target",
    "notebook_bundle",
    "plot_barriers",
    "plot_compare",
    "plot_conflict",
    "plot_profile",
    "plot_steps",
    "plot_summary",
    "plot_tree",
    "save",
]

# The other names are plot_KIND, in the module KIND.
_HOMES = {"save": "output", "notebook_bundle": "output", "plot_barriers": "datasets", "plot_tree": "datasets"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = _HOMES.get(name, name.removeprefix("plot_"))
    return getattr(import_module(f".{module}", __name__), name)


def __dir__() -> list[str]:
    return __all__
