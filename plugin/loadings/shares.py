"""Shares of a life, which must add up to 1."""

import numpy as np
from numpy.typing import ArrayLike

from weldtoe.adapters.errors import InputError

# Three thirds may be written as 0.33 each.
_SLACK = 0.0101


def whole_shares(fractions: ArrayLike, place: str) -> np.ndarray:
    """The fractions, with their rounding taken out. They add up along the first axis."""
    shares = np.asarray(fractions, dtype=float)
    totals = np.atleast_1d(shares.sum(axis=0))
    if abs((worst := totals[np.abs(totals - 1).argmax()]) - 1) > _SLACK:
        remedy = "Make them add up to 1; time in port goes into time_at_sea"
        raise InputError(f"the fractions add up to {worst:g}", None, place, remedy)
    return np.asarray(shares / totals)
