"""The short cut for one Weibull loading, where a hot spot's answers depend on one number."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from weldtoe.reliability.fatigue.damage import DamageFunction, MinerDamage, WeightedDamage
from weldtoe.reliability.loads.weibull import WeibullRanges

_STEP = 0.04
_NO_STRESS = 1e-12


def common_scale(damage: DamageFunction) -> np.ndarray | None:
    """The (n,) Weibull scale, where the hot spots differ in nothing else."""
    if isinstance(damage, WeightedDamage):
        first, *others = map(common_scale, damage.parts)
        same = all(other is not None and np.array_equal(first, other) for other in others)  # type: ignore[arg-type]
        return first if same else None
    if isinstance(damage, MinerDamage) and isinstance(ranges := damage.ranges, WeibullRanges):
        return ranges.scale * damage.factor if ranges.differs_by_scale_alone else None
    return None


def on_lattice(
    damage: DamageFunction,
    scale: np.ndarray,
    solve: Callable[[DamageFunction], np.ndarray],
    unloaded: np.ndarray,
) -> np.ndarray:
    """(k, n) answers, by the cubic through those at the four nearest fixed values of ln scale.

    `solve` gives (k, r) answers for r hot spots, and `unloaded` holds the (k, 1) for no stress.
    """
    answers = np.where(np.isfinite(scale), unloaded, np.nan)
    loaded = np.flatnonzero(np.isfinite(scale) & (scale > _NO_STRESS))
    if not loaded.size:
        return answers
    position = np.log(scale[loaded]) / _STEP
    cell = np.floor(position).astype(int)
    t, first = position - cell, cell - cell.min()
    needed = np.convolve(np.bincount(first), np.ones(4, dtype=int)) > 0
    scales = np.exp(_STEP * (cell.min() - 1 + np.flatnonzero(needed)))
    values = np.zeros((len(answers), len(needed)))
    values[:, needed] = solve(_with_scales(damage, scales))
    for answer, value in zip(answers, values, strict=True):
        a, b, c, d = value[:-3], value[1:-2], value[2:-1], value[3:]
        cubic, square = (d - a) / 6 + (b - c) / 2, (a + c) / 2 - b
        linear = c - b - square - cubic
        answer[loaded] = b[first] + t * (linear[first] + t * (square[first] + t * cubic[first]))
    return answers


def _with_scales(damage: DamageFunction, scales: np.ndarray) -> DamageFunction:
    if isinstance(damage, WeightedDamage):
        return replace(damage, parts=tuple(_with_scales(part, scales) for part in damage.parts))
    assert isinstance(damage, MinerDamage) and isinstance(damage.ranges, WeibullRanges)
    return MinerDamage(replace(damage.ranges, scale=scales), damage.curve)
