"""Kleivane and Leira: threshold ranges, and the PoF of their response surface."""

import numpy as np

from weldtoe.reliability.cracks.pof import crack_pof
from weldtoe.reliability.cracks.threshold import ThresholdRanges, threshold_range
from weldtoe.reliability.engine import Normal, Uniform, form, sorm
from weldtoe.verification.comparison import Comparison, PublishedTable

_THRESHOLD = 63
_SPEED, _FILL = Normal(86.1, 1.1), Uniform(0, 100)
_CRACKS = [(0.2, 0.5, 1), (0.3, 0.5, 1), (0.4, 0.8, 1), (0.5, 1, 1), (0.6, 1, 0.95)]
_LIMITS = np.array([91.0, 82.0, 68.0, 60.0, 61.0])
# All PoFs are in per cent.
_BY_QUADRATURE = (0.015, 0.122, 1.56, 4.68, 4.14)
_TABLE_7 = {
    "Monte Carlo": (0.00, 0.01, 0.56, 2.49, 2.06),
    "FORM": (0.00, 0.03, 1.26, 4.65, 4.05),
    "SORM": (0.00, 0.01, 0.51, 2.33, 1.96),
}
_FITTED_FACTOR = 0.924


def tables() -> list[PublishedTable]:
    """Table 6, the surface as printed, and Table 7 with a fitted factor."""
    return [_threshold_ranges(), _as_printed(), _with_fitted_factor()]


def _threshold_ranges() -> PublishedTable:
    comparisons = [
        Comparison(
            f"a {a:g} mm, c {c:g} mm, F {factor:g}",
            float(limit),
            float(np.floor(threshold_range(a, c, _THRESHOLD, factor))),
            0,
        )
        for (a, c, factor), limit in zip(_CRACKS, _LIMITS, strict=True)
    ]
    conventions = (
        "The paper cuts its values down to whole numbers, and so do we. They follow with F outside "
        "the root and Newman and Raju's exponent 1.65, not as its equations 6 and 7 are printed."
    )
    title = "Kleivane and Leira, Table 6: threshold range in MPa"
    return PublishedTable(title, conventions, comparisons)


def _as_printed() -> PublishedTable:
    comparisons = [
        # The integration's two standard errors, and half of the last digit given.
        Comparison(f"limit {limit:g} MPa", exact, float(ours), 0.016 * exact + 0.0005)
        for limit, exact, ours in zip(_LIMITS, _BY_QUADRATURE, _sampled(1), strict=True)
    ]
    conventions = (
        "The paper gives no PoF for its surface as printed. The reference values are from an "
        "independent quadrature of that surface, at the whole-number limits. Nothing is fitted."
    )
    title = "Kleivane and Leira, the surface as printed: PoF in %"
    return PublishedTable(title, conventions, comparisons)


def _with_fitted_factor() -> PublishedTable:
    def margin(speed: np.ndarray, fill: np.ndarray) -> np.ndarray:
        return _LIMITS - _FITTED_FACTOR * _surface(speed, fill)

    variables = {"speed": _SPEED, "fill": _FILL}
    ours = {
        "Monte Carlo": _sampled(_FITTED_FACTOR),
        "FORM": 100 * form(margin, variables).pof,
        "SORM": 100 * sorm(margin, variables).pof,
    }
    comparisons = [
        Comparison(f"limit {limit:g} MPa, {method} (fitted)", published, float(value), 0.15)
        for method, row in _TABLE_7.items()
        for limit, published, value in zip(_LIMITS, row, ours[method], strict=True)
    ]
    conventions = (
        "Table 7 cannot be reproduced from the paper alone: it scales the surface by a reference "
        f"stress that is not printed. The factor {_FITTED_FACTOR} on the surface is FITTED to the "
        "sampled PoF at 60 MPa, so this table shows consistency and verifies nothing by itself."
    )
    title = "Kleivane and Leira, Table 7 with a fitted factor: PoF in %"
    return PublishedTable(title, conventions, comparisons)


def _surface(speed: np.ndarray, fill: np.ndarray) -> np.ndarray:
    by_speed = 6.54 + 3.12 * np.cos(0.26 * speed) - 1.30 * np.sin(0.26 * speed)
    return by_speed * 13.49 * np.exp(-(((fill - 96.61) / 33.10) ** 2))


def _sampled(factor: float) -> np.ndarray:
    """The PoF in per cent at each limit, by the method that gives `crack_pof`."""
    result = crack_pof(
        lambda points, rows: np.tile(factor * _surface(*points.T), (len(rows), 1)),
        np.full(len(_LIMITS), np.inf),
        ThresholdRanges(_LIMITS),
        lambda u: np.column_stack([_SPEED.from_standard(u[:, 0]), _FILL.from_standard(u[:, 1])]),
        lambda points: np.zeros(len(points), dtype=bool),
        dimensions=2,
    )
    return 100 * result.pof
