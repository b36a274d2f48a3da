"""Crude Monte Carlo and importance sampling, seeded and in blocks of bounded size.

All welds see the same random numbers, so a weld's result does not depend on the others.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import prod

import numpy as np
from scipy.special import betaincinv, ndtr, ndtri, ndtri_exp

from weldtoe.reliability.engine.correlation import Correlation
from weldtoe.reliability.engine.search import nearest_point
from weldtoe.reliability.engine.space import LimitState, StandardSpace, dot
from weldtoe.reliability.engine.variables import Variable

_BLOCK_VALUES = 2**16
_TAIL = 0.025
_WIDE_SHARE = 0.25
_NEGLIGIBLE = 1e-4


@dataclass(frozen=True)
class SamplingResult:
    """Arrays over the welds, or numbers for a single problem."""

    beta: np.ndarray
    """The generalised reliability index, −Φ⁻¹(pof)."""
    pof: np.ndarray
    """NaN where not `converged`. It is never zero for want of samples."""
    lower: np.ndarray
    """The lower end of the 95 % confidence interval of the PoF."""
    upper: np.ndarray
    """Its upper end. Monte Carlo gives the interval also where no sample failed."""
    converged: np.ndarray
    """Whether there is an estimate. The interval tells how good it is."""


def monte_carlo(
    limit_state: LimitState,
    variables: Mapping[str, Variable],
    correlation: Correlation | None = None,
    *,
    samples: int = 100_000,
    seed: int = 0,
) -> SamplingResult:
    """The share of the samples that fail, with Clopper and Pearson's exact interval.

    Arguments as for `form`. A weld has no estimate where no sample failed or one gave NaN.
    """
    space = StandardSpace(limit_state, variables, correlation)
    failed = np.zeros(space.shape)
    for u in _blocks(space, space.dimension, samples, seed):
        margin = space.margin(u)
        failed += np.count_nonzero(margin <= 0, axis=0)
        failed[np.isnan(margin).any(axis=0)] = np.nan
    survived = samples - failed
    pof = np.where(failed > 0, failed / samples, np.nan)[()]
    lower = np.where(failed == 0, 0, betaincinv(failed, survived + 1, _TAIL))
    upper = np.where(survived == 0, 1, betaincinv(failed + 1, survived, 1 - _TAIL))
    return SamplingResult(-ndtri(pof), pof, lower[()], upper[()], np.isfinite(pof))


@np.errstate(all="ignore")
def importance_sampling(
    limit_state: LimitState,
    variables: Mapping[str, Variable],
    correlation: Correlation | None = None,
    *,
    samples: int = 10_000,
    seed: int = 0,
) -> SamplingResult:
    """Weighted samples about each weld's design point, for a small PoF. Arguments as for `form`.

    A quarter of them are spread widely about the origin instead, to meet failure regions that FORM
    did not find. A weld has no estimate where FORM failed, or where the limit state is NaN with a
    probability that matters.
    """
    space = StandardSpace(limit_state, variables, correlation)
    point = nearest_point(space)
    centre, beta = np.nan_to_num(point.u)[:, None], np.nan_to_num(point.beta)
    # Where the origin fails, survival is the rare event.
    inverted = beta < 0
    spread = np.sqrt(1 + beta**2 / space.dimension)
    total, squares, undefined = (np.zeros(space.shape) for _ in range(3))
    for draws in _blocks(space, space.dimension + 1, samples, seed):
        u = np.where(draws[0] < ndtri(_WIDE_SHARE), spread * draws[1:], centre + draws[1:])
        # Weights are in units of exp(−β²/2), so that they do not underflow.
        near = dot(u, centre) - beta**2
        wide = (dot(u, u) * (1 - spread**-2) - beta**2) / 2 - space.dimension * np.log(spread)
        weight = 1 / ((1 - _WIDE_SHARE) * np.exp(near) + _WIDE_SHARE * np.exp(wide))
        margin = space.margin(u)
        rare = np.where(np.where(inverted, margin > 0, margin <= 0), weight, 0)
        total += rare.sum(axis=0)
        squares += dot(rare, rare)
        undefined += np.where(np.isnan(margin), weight, 0).sum(axis=0)

    log_rare = np.log(total / samples) - beta**2 / 2
    index = np.where(inverted, 1, -1) * ndtri_exp(log_rare)
    converged = point.converged & np.isfinite(index) & (undefined <= _NEGLIGIBLE * total)
    index = np.where(converged, index, np.nan)[()]
    pof = ndtr(-index)
    cov = np.sqrt(np.maximum(squares / total**2 - 1 / samples, 0))
    reach = -ndtri(_TAIL) * cov * np.exp(log_rare)
    lower, upper = np.maximum(pof - reach, 0), np.minimum(pof + reach, 1)
    return SamplingResult(index, pof, lower, upper, converged)


def _blocks(space: StandardSpace, rows: int, samples: int, seed: int) -> Iterator[np.ndarray]:
    """Standard normal draws, (rows, points, 1), whose sequence is the same for any block size."""
    if samples < 2 or samples != int(samples):
        raise ValueError(f"samples must be a whole number of at least 2, not {samples}")
    generator = np.random.default_rng(seed)
    block = max(1, _BLOCK_VALUES // max(1, prod(space.shape)))
    for start in range(0, int(samples), block):
        draws = generator.standard_normal((min(block, int(samples) - start), rows))
        yield np.ascontiguousarray(draws.T).reshape(rows, -1, *[1] * len(space.shape))
