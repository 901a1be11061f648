"""Helpers for the Weibull workbook."""

from .distributions import DUSWeibull, Lognormal, PowerFunction, Weibull
from .errors import DataError, FitError, FitWarning, VerdictError
from .lifedata import LifeData
from .ranks import plotting_positions
