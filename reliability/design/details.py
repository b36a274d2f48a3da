"""The slope and intercept of named details: the BS 7608 classes and Munse's ship details."""

import re
from dataclasses import dataclass
from math import exp, expm1, log, sqrt

import numpy as np

from weldtoe.reliability.curves.european import BS7608_CURVES, BS7608_EDITIONS, bs7608_curve
from weldtoe.reliability.engine.variables import LogNormal

_MPA_PER_KSI = 6.894757293168
_MUNSE_COV = 0.40
MUNSE_CYCLES = (1e5, 1e6, 1e7, 1e8)
# Munse et al. (1983), from Ayyub et al. (2002), Table 4: m, and the mean ksi at those lives.
MUNSE_STRENGTHS = {
    "1": (5.729, (69.4, 46.5, 31.1, 20.8)),
    "1M": (12.229, (46.2, 38.3, 31.7, 26.3)),
    "1H": (15.449, (56.3, 48.5, 41.8, 36.0)),
    "1Q": (5.199, (80.6, 51.8, 33.2, 21.3)),
    "1F": (4.805, (67.1, 41.5, 25.7, 15.9)),
    "2": (6.048, (61.5, 42.0, 28.7, 19.6)),
    "3": (5.946, (44.6, 30.3, 20.5, 13.9)),
    "3(G)": (6.370, (44.9, 31.3, 21.8, 15.2)),
    "4": (5.663, (42.5, 28.3, 18.8, 12.5)),
    "5": (3.278, (26.3, 13.0, 6.4, 3.2)),
    "6": (5.663, (42.5, 28.3, 18.8, 12.5)),
    "7(B)": (3.771, (44.8, 24.3, 13.2, 7.2)),
    "7(P)": (4.172, (35.5, 20.4, 11.8, 6.8)),
    "8": (6.549, (55.8, 39.2, 27.6, 19.4)),
    "9": (9.643, (32.6, 25.7, 20.2, 15.92)),
    "10M": (7.589, (34.1, 25.2, 18.6, 13.7)),
    "10H": (12.795, (43.2, 36.1, 30.1, 25.2)),
    "10Q": (5.124, (48.9, 31.2, 19.9, 12.7)),
    "10(G)": (7.130, (47.1, 34.1, 24.7, 17.9)),
    "10A": (5.468, (47.1, 31.0, 20.3, 13.3)),
    "11": (5.765, (33.2, 22.3, 14.9, 10.0)),
    "12": (4.398, (33.2, 19.6, 11.6, 6.9)),
    "12(G)": (5.663, (40.8, 27.2, 18.09, 12.05)),
    "13": (4.229, (48.3, 28.0, 16.3, 9.44)),
    "14": (7.439, (40.6, 29.8, 21.8, 16.03)),
    "15": (4.200, (24.4, 14.1, 8.2, 4.7)),
    "16": (4.631, (32.8, 19.9, 12.1, 7.37)),
    "16(G)": (6.960, (32.8, 23.6, 16.9, 12.2)),
    "17": (3.736, (27.8, 15.0, 8.1, 4.4)),
    "17(S)": (7.782, (28.2, 21.0, 15.6, 11.6)),
    "17A": (3.465, (30.4, 15.6, 8.0, 4.1)),
    "17A(S)": (7.782, (28.2, 21.0, 15.6, 11.6)),
    "18": (4.027, (20.3, 11.5, 6.5, 3.6)),
    "18(S)": (9.233, (25.7, 20.0, 15.6, 12.2)),
    "19": (7.472, (23.1, 17.0, 12.5, 9.2)),
    "19(S)": (7.520, (27.5, 20.3, 14.9, 11.0)),
}
# The same paper, Tables 15 to 17: m, and the mean of A in ksi^m.
_MUNSE_INTERCEPTS = {"5": (3.278, 4.47e9), "7(P)": (4.172, 2.88e11), "27(S)": (5.277, 1.15e12)}
_MUNSE_DETAILS = tuple({**MUNSE_STRENGTHS, **_MUNSE_INTERCEPTS})


@dataclass(frozen=True)
class NamedDetail:
    """The one-slope S-N curve N = intercept / S^slope."""

    name: str
    slope: float
    intercept: LogNormal


def named_detail(name: str, mpa_per_unit: float = 1.0) -> NamedDetail:
    """The detail called "BS7608 F2" or "Munse 7(P)". Case and separators do not matter.

    The intercept is for stress in a unit of `mpa_per_unit` MPa.
    """
    text = _folded(name)
    for label in BS7608_CURVES:
        if re.fullmatch(f"BS(7608({'|'.join(BS7608_EDITIONS)})?)?(CLASS)?{label}", text):
            slope, mean, cov = _british(label)
            return _in_unit(f"BS7608 {label}", slope, mean, cov, 1 / mpa_per_unit)
    for label in _MUNSE_DETAILS:
        if text == _folded(f"Munse {label}"):
            slope, mean = _MUNSE_INTERCEPTS.get(label) or _through_strengths(label)
            return _in_unit(f"Munse {label}", slope, mean, _MUNSE_COV, _MPA_PER_KSI / mpa_per_unit)
    raise ValueError(
        f"unknown detail '{name}'. Choose from: BS7608 F ({', '.join(BS7608_CURVES)}), "
        f"Munse 5 ({', '.join(_MUNSE_DETAILS)})"
    )


def _folded(name: str) -> str:
    return re.sub(r"[\W_]", "", name).upper()


def _british(label: str) -> tuple[float, float, float]:
    """m, and the mean and CoV of A, above the knee. The editions agree there."""
    curve = bs7608_curve(label, BS7608_EDITIONS[-1], "air")
    variance = (curve.log_sd * log(10)) ** 2
    median = 10 ** (curve.log_intercept + curve.mean_offset)
    return curve.slopes[0], median * exp(variance / 2), sqrt(expm1(variance))


def _through_strengths(label: str) -> tuple[float, float]:
    slope, ranges = MUNSE_STRENGTHS[label]
    intercepts = np.log(MUNSE_CYCLES) + slope * np.log(ranges)
    # The ranges are rounded to 0.1 ksi, so the larger ones say more.
    return slope, exp(np.average(intercepts, weights=np.square(ranges)))


def _in_unit(name: str, slope: float, mean: float, cov: float, ratio: float) -> NamedDetail:
    mean *= ratio**slope
    return NamedDetail(name, slope, LogNormal(mean, cov * mean))
