"""Graded grid lines."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

_GROWTH = 2.0
"""The largest ratio of neighbouring element sizes that grading aims at."""


def graded(
    welds: Iterable[float], fine: float, coarse: float, through: Iterable[float] = ()
) -> np.ndarray:
    """Grid lines with elements of size `fine` beside each of `welds`, growing to `coarse`.

    The lines also pass through `through`, such as plate edges, with no refinement there.
    """
    refined = set(welds)
    marks = sorted(refined | set(through))
    lines = [np.array(marks[:1], dtype=float)]
    for start, end in pairwise(marks):
        ends = (start in refined, end in refined)
        inner = start + np.cumsum(_sizes(end - start, fine, coarse, *ends))[:-1]
        lines.append(np.append(inner, end))
    return np.concatenate(lines)


def points(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> np.ndarray:
    """(len(x), len(y), len(z), 3) the points where grid lines cross."""
    return np.stack(np.meshgrid(x, y, z, indexing="ij"), axis=-1).astype(float)


def between(lines: np.ndarray, start: float, end: float) -> np.ndarray:
    """The grid lines from `start` to `end`, both included."""
    return lines[(lines > start - 1e-6) & (lines < end + 1e-6)]


def _sizes(length: float, fine: float, coarse: float, at_start: bool, at_end: bool) -> np.ndarray:
    """Element sizes that add up to `length`. Those at a weld stay at `fine` where they can."""
    count = 1
    while True:
        steps = np.full(count, np.inf)
        if at_start:
            steps = np.arange(count, dtype=float)
        if at_end:
            steps = np.minimum(steps, np.arange(count)[::-1])
        sizes = np.minimum(fine * _GROWTH**steps, coarse)
        if sizes.sum() >= length - 1e-6:
            break
        count += 1
    free = steps > 0
    rest = length - sizes[~free].sum()
    if not free.any() or rest < fine * free.sum():
        return np.full(count, length / count)
    sizes[free] = fine + (sizes[free] - fine) * _share(rest, sizes[free], fine)
    return sizes


def _share(length: float, sizes: np.ndarray, fine: float) -> float:
    """The part of their growth beyond `fine` that `sizes` keep, so as to fill `length`."""
    growth = (sizes - fine).sum()
    return (length - fine * len(sizes)) / growth if growth else 0.0
