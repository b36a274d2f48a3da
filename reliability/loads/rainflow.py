"""Exact rainflow counting by the four-point rule. Nothing is binned or filtered."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numba import njit
from numpy.typing import ArrayLike

Residue = Literal["half", "closed"]

_SAMPLES_AT_A_TIME = 2048


@dataclass(frozen=True, eq=False)
class Cycles:
    """The c cycles of n series, one series after the other.

    Attributes:
        ranges: (c,) peak to peak, above zero.
        counts: (c,) 1, or 0.5 for a half cycle.
        reversals: (c, 2) the samples at which each cycle turns.
        first: (n + 1,) where each series' cycles begin.
    """

    ranges: np.ndarray
    counts: np.ndarray
    reversals: np.ndarray
    first: np.ndarray

    @property
    def series(self) -> np.ndarray:
        """(c,) the series that each cycle belongs to."""
        return np.repeat(np.arange(len(self.first) - 1), np.diff(self.first))

    def means(self, values: ArrayLike) -> np.ndarray:
        """(c,) the mean over each cycle's two reversals, of values shaped like the series."""
        return np.asarray(np.atleast_2d(values)[self.series[:, None], self.reversals].mean(axis=1))


def count_rainflow(series: ArrayLike, residue: Residue = "half") -> Cycles:
    """Count the cycles of one series (samples,), or of several (n, samples).

    The first and the last sample are reversals. The residue is the reversals that close no cycle.
    "half" counts each of its ranges as half a cycle, as ASTM E1049 does. "closed" joins the end of
    the series to its start, which gives the cycles of one pass when the series is repeated.
    """
    values = np.ascontiguousarray(np.atleast_2d(series), dtype=float)
    if residue not in ("half", "closed"):
        raise ValueError(f"the residue is 'half' or 'closed', not '{residue}'")
    if values.ndim != 2 or not 0 < values.shape[1] < 2**31:
        raise ValueError("a series has the shape (samples,) or (n, samples), with some samples")
    # Room for the worst case. Pages that are not written to cost nothing.
    room = values.size + len(values)
    ranges, counts = np.empty(room), np.empty(room, np.float32)
    reversals, first = np.empty((room, 2), np.int32), np.zeros(len(values) + 1, np.int64)
    stack, places = np.empty(values.shape[1] + 1), np.empty(values.shape[1] + 1, np.int32)
    if not _count_all(values, residue == "closed", stack, places, ranges, counts, reversals, first):
        raise ValueError("the series holds NaN or infinity")
    return Cycles(ranges[: first[-1]], counts[: first[-1]], reversals[: first[-1]], first)


@njit(cache=True)
def _count_all(
    values: np.ndarray,
    closed: bool,
    stack: np.ndarray,
    places: np.ndarray,
    ranges: np.ndarray,
    counts: np.ndarray,
    reversals: np.ndarray,
    first: np.ndarray,
) -> bool:
    for row in range(len(values)):
        start = first[row]
        found, left = _close_cycles(values[row], stack, places, ranges[start:], reversals[start:])
        if left < 0:
            return False
        end = start + found
        if closed:
            # From its highest point round to that point again, the residue closes.
            order = (np.argmax(stack[:left]) + np.arange(left + 1)) % left
            ring, origin = stack[order], places[order]
            found, left = _close_cycles(ring, stack, places, ranges[end:], reversals[end:])
            for cycle in range(end, end + found):
                for side in range(2):
                    reversals[cycle, side] = origin[reversals[cycle, side]]
            places[:left] = origin[places[:left]]
            end += found
        counts[start:end] = 1
        for at in range(left - 1):
            ranges[end], counts[end] = abs(stack[at + 1] - stack[at]), 0.5
            reversals[end, 0], reversals[end, 1] = places[at], places[at + 1]
            end += 1
        first[row + 1] = end
    return True


@njit(cache=True)
def _close_cycles(
    series: np.ndarray,
    stack: np.ndarray,
    places: np.ndarray,
    ranges: np.ndarray,
    reversals: np.ndarray,
) -> tuple[int, int]:
    """The numbers of closed cycles and of reversals left on the stack; -1 if not finite."""
    size, start = len(series), 1
    while start < size and series[start] == series[0]:
        start += 1
    stack[0], places[0] = series[0], 0
    if start == size:
        return 0, 1 if np.isfinite(series[0]) else -1
    turns = np.empty(_SAMPLES_AT_A_TIME + 1, np.int32)
    rising, finite = series[start] > series[0], True
    found, top = 0, 1
    for begin in range(start, size, _SAMPLES_AT_A_TIME):
        # No branch here: on a noisy series the processor would guess half of them wrong.
        count, stop = 0, min(begin + _SAMPLES_AT_A_TIME, size)
        before = series[begin - 1]
        for at in range(begin, stop):
            value = series[np.uint64(at)]
            step = value - before
            finite &= abs(step) < np.inf
            now = (step > 0) | (rising & (step == 0))
            turns[np.uint64(count)] = at - 1
            count += now != rising
            rising, before = now, value
        if stop == size:
            turns[count] = size - 1
            count += 1
        for turn in range(count):
            place = turns[turn]
            value = series[np.uint64(place)]
            while top >= 3:
                a, b = stack[np.uint64(top - 3)], stack[np.uint64(top - 2)]
                c = stack[np.uint64(top - 1)]
                inner = abs(b - c)
                if inner > min(abs(a - b), abs(c - value)):
                    break
                cycle = np.uint64(found)
                ranges[cycle] = inner
                reversals[cycle, 0] = places[np.uint64(top - 2)]
                reversals[cycle, 1] = places[np.uint64(top - 1)]
                found, top = found + 1, top - 2
            stack[np.uint64(top)], places[np.uint64(top)] = value, place
            top += 1
    return found, top if finite else -1
