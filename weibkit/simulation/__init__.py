"""Monte Carlo studies of estimators, on complete or grouped samples."""

from .grouping import group_limits
from .study import simulate

__all__ = ["group_limits", "simulate"]
