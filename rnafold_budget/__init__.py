"""The lowest-barrier direct path between two RNA secondary structures, with a proof."""

from .version import __version__

__all__ = ["__version__"]
