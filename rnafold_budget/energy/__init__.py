"""The energy models and their settings. No other package imports ViennaRNA."""

from .conditions import Conditions

__all__ = ["Conditions"]
