"""Ayyub, Assakkaf, Kihl and Sieve (2002): partial factors, reliability and design stress."""

import numpy as np

from weldtoe.reliability.design.check import Detail, check_detail
from weldtoe.reliability.engine.variables import LogNormal, Normal, Values
from weldtoe.verification.comparison import Comparison, PublishedTable

_SOURCE = "Ayyub et al. (2002)"
_LIMIT_STATE = (
    "FORM on the paper's eq. 21, Δ·A / (k·S)^m − N; its eq. 26b, 27 and 39 are misprinted."
)
_FACTOR_NAMES = ("miner", "intercept", "stress_factor", "stress_range")
_TARGETS = (2.0, 2.5, 3.0, 3.5, 4.0)
_CLASS_B_FACTORS = (
    (0.55, 0.60, 1.09, 1.10),
    (0.48, 0.53, 1.11, 1.12),
    (0.42, 0.48, 1.13, 1.15),
    (0.37, 0.43, 1.15, 1.18),
    (0.32, 0.38, 1.17, 1.21),
)
_CLASS_W_FACTORS = (
    (0.52, 0.57, 1.07, 1.08),
    (0.45, 0.50, 1.09, 1.10),
    (0.39, 0.45, 1.11, 1.12),
    (0.34, 0.40, 1.13, 1.15),
    (0.29, 0.35, 1.14, 1.17),
)
# m, the mean and CoV of A, the mean stress range in ksi; the published beta and design stress.
_EXAMPLES = {
    "detail 5": (3.278, 4.47e9, 0.40, 6.96, 5.6, 14.10),
    "detail 7(P)": (4.172, 2.88e11, 0.40, 7.95, 7.5, 20.71),
    "detail 27(S)": (5.277, 1.15e12, 0.40, 9.13, 4.8, 13.57),
    "class B": (4.0, 4.47e11, 0.44, 27.54, 2.3, 26.27),
}


def tables() -> list[PublishedTable]:
    """Tables 13, 14, 19 and 20."""
    slope, intercept, cov, stress, betas, design_stresses = np.array(list(_EXAMPLES.values())).T
    ours = check_detail(_detail(slope, intercept, cov, stress), 2.5)
    conventions = (
        f"{_LIMIT_STATE} The paper does not give N: 1e5 cycles reproduces all its values. Its "
        '"mean of A" for class B is the design intercept, and is used here as printed.'
    )
    return [
        _factors("Table 13: partial factors of class B", 4, 4.47e11, _CLASS_B_FACTORS),
        _factors("Table 14: partial factors of class W", 3, 2.88e8, _CLASS_W_FACTORS),
        PublishedTable(
            f"{_SOURCE}, Table 19: reliability index",
            conventions,
            [Comparison(*row, 0.05) for row in zip(_EXAMPLES, betas, ours.beta, strict=True)],
        ),
        PublishedTable(
            f"{_SOURCE}, Table 20: design stress range in ksi at β = 2.5",
            f"{conventions} The tolerance is 0.2 %.",
            [
                Comparison(name, published, value, 0.002 * published)
                for name, published, value in zip(
                    _EXAMPLES, design_stresses, ours.design_stress_range, strict=True
                )
            ],
        ),
    ]


def _detail(slope: Values, intercept: Values, cov: Values, stress: Values) -> Detail:
    return Detail(
        slope,
        cycles=1e5,
        stress_range=LogNormal(stress, 0.1 * stress),
        miner=LogNormal(1, 0.48),
        intercept=LogNormal(intercept, cov * intercept),
        stress_factor=Normal(1, 0.1),
    )


def _factors(
    title: str, slope: float, intercept: float, published: tuple[tuple[float, ...], ...]
) -> PublishedTable:
    ours = check_detail(_detail(slope, intercept, 0.44, 10), np.array(_TARGETS)).partial_factors
    return PublishedTable(
        f"{_SOURCE}, {title}",
        f"{_LIMIT_STATE} A factor is the design point over the mean, with the CoVs of Table 18.",
        [
            Comparison(f"β = {target}, {name}", value, ours[name][row], 0.006)
            for row, target in enumerate(_TARGETS)
            for name, value in zip(_FACTOR_NAMES, published[row], strict=True)
        ],
    )
