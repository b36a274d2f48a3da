"""FORM, SORM and sampling on any vectorised limit state, for all welds at once."""

from weldtoe.reliability.engine.first_order import FormResult, form
from weldtoe.reliability.engine.sampling import SamplingResult, importance_sampling, monte_carlo
from weldtoe.reliability.engine.second_order import SormResult, sorm
from weldtoe.reliability.engine.variables import (
    Exponential,
    Gumbel,
    LogNormal,
    Normal,
    Truncated,
    Uniform,
    Variable,
    Weibull,
)

__all__ = [
    "Exponential",
    "FormResult",
    "Gumbel",
    "LogNormal",
    "Normal",
    "SamplingResult",
    "SormResult",
    "Truncated",
    "Uniform",
    "Variable",
    "Weibull",
    "form",
    "importance_sampling",
    "monte_carlo",
    "sorm",
]
