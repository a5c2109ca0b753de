"""Figures of a pathway. matplotlib is loaded when the first one is drawn."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .target import check_target

if TYPE_CHECKING:
    from .compare import plot_compare
    from .conflict import plot_conflict
    from .output import notebook_bundle, save
    from .profile import plot_profile
    from .steps import plot_steps
    from .summary import plot_summary

__all__ = [
    "check_target",
    "notebook_bundle",
    "plot_compare",
    "plot_conflict",
    "plot_profile",
    "plot_steps",
    "plot_summary",
    "save",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = name.removeprefix("plot_") if name.startswith("plot_") else "output"
    return getattr(import_module(f".{module}", __name__), name)


def __dir__() -> list[str]:
    return __all__
