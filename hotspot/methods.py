"""The read-out methods: where the stress is taken, and how it becomes a hot-spot stress."""

from dataclasses import dataclass

import numpy as np

MOST_POINTS = 3


@dataclass(frozen=True)
class Points:
    """Distances from the toe, and the longest element that resolves them, in one unit."""

    distances: tuple[float, ...]
    longest_element: float

    @property
    def weights(self) -> list[float]:
        """Lagrange's weights for the value at the toe."""
        return [
            float(np.prod([other / (other - own) for other in self.distances if other != own]))
            for own in self.distances
        ]


@dataclass(frozen=True)
class Method:
    """Points on a plate's surface in thicknesses, points on its edge in mm, and a factor."""

    surface: Points
    edge: Points
    factor: float = 1.0


DNV_B = "dnv-b"
WEB_STIFFENED = "web-stiffened"
LINEARISED = "linearised"

METHODS = {
    DNV_B: Method(Points((0.5,), 2), Points((5,), 20), 1.12),
    "dnv-a": Method(Points((0.5, 1.5), 2), Points((5, 15), 20)),
    "iiw-linear": Method(Points((0.4, 1.0), 0.4), Points((5, 15), 10)),
    "iiw-quadratic": Method(Points((0.4, 0.9, 1.4), 0.4), Points((4, 8, 12), 4)),
    # The point of a side hot spot on shells is shifted; see `shifted_read_out`.
    WEB_STIFFENED: Method(Points((0.5,), 2), Points((5,), 20), 1.12),
    # A shell's stress is linear through its thickness already.
    LINEARISED: Method(Points((0,), 2), Points((0,), 20)),
}

WEB_STIFFENED_BENDING = 0.6
_BETA_BY_ANGLE = {90: (0.96, 0.031, 0.24), 120: (0.97, -0.14, 0.32), 135: (0.96, -0.13, 0.20)}


def shifted_read_out(
    thickness: np.ndarray, leg: float, angle: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """x_shift = t1 / 2 + x_wt in mm, and β, for web-stiffened cruciform joints by the IACS CSR.

    Args:
        thickness: (n,) t1 in mm.
        leg: x_wt, the extra fillet leg length in mm. It counts up to t1.
        angle: (n,) between the plates in degrees. β is interpolated between 90°, 120° and 135°;
            an acute angle counts as its supplement.
    """
    ratio = np.minimum(leg / thickness, 1)
    obtuse = 180 - np.abs((angle + 90) % 180 - 90)
    terms = np.array(list(_BETA_BY_ANGLE.values())).T
    beta = sum(np.interp(obtuse, list(_BETA_BY_ANGLE), c) * ratio**n for n, c in enumerate(terms))
    return thickness * (0.5 + ratio), np.asarray(beta)
