"""S-N curves from fatigue tests, after Mikulski and Lassen (2022)."""

from weldtoe.reliability.fitting.life import fit_life
from weldtoe.reliability.fitting.limit_model import RandomLimitModel
from weldtoe.reliability.fitting.linear import fit_linear
from weldtoe.reliability.fitting.rflm import fit_rflm
from weldtoe.reliability.fitting.specimens import FatigueTests, NotIdentifiedError

__all__ = [
    "FatigueTests",
    "NotIdentifiedError",
    "RandomLimitModel",
    "fit_life",
    "fit_linear",
    "fit_rflm",
]
