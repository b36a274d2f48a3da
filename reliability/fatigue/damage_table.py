"""y = ln D sampled at x = ln θ for every hot spot, and read backwards.

D(θ) may jump or vanish at a cut-off, but x(y) is always continuous and no steeper than 1/m. So
the inverse is what is interpolated and integrated.
"""

import numpy as np

from weldtoe.reliability.fatigue.damage import DamageFunction

NO_DAMAGE = -600.0
"""y is kept between this and its negative."""

# They reach from stresses far above yield to the rounding noise of a solver.
_OUTER_NODES = np.array([-14.0, -7.0, -3.5, -2.0, 2.0, 3.0, 4.5, 8.0, 16.0, 36.0])
_CORE_STEP = 0.16
_ROW_STRIDE = 2048.0
_NARROWEST = 1e-7
_MOST_ROUNDS = 40
_MOST_NEW_NODES = 48


class DamageTable:
    """Each hot spot has its own nodes, so its answer does not depend on the others.

    The nodes of all hot spots lie in flat arrays, ordered by hot spot and then by x.

    Attributes:
        converged: (n,) False where D is not a number or could not be resolved.
    """

    def __init__(self, damage: DamageFunction, lowest: float, highest: float) -> None:
        """Sample D evenly from x = `lowest` to `highest`, and sparsely beyond."""
        self._damage = damage
        self._core = (lowest, highest)
        steps = np.arange(np.floor(lowest / _CORE_STEP) - 1, np.ceil(highest / _CORE_STEP) + 2)
        core = _CORE_STEP * steps
        beyond = (core[0] - _CORE_STEP > _OUTER_NODES) | (core[-1] + _CORE_STEP < _OUTER_NODES)
        nodes = np.sort(np.concatenate([core, _OUTER_NODES[beyond]]))
        count = len(damage)
        self.converged = np.ones(count, dtype=bool)
        x = np.tile(nodes, (count, 1))
        y = self._sample(x, np.ones(x.shape, dtype=bool))
        self.unscaled = y.reshape(x.shape)[:, np.argmin(np.abs(nodes))]
        self.unloaded = y.reshape(x.shape)[:, -1] == NO_DAMAGE
        self._store(np.repeat(np.arange(count), len(nodes)), x.ravel(), y)

    def refine(self, lowest: np.ndarray, highest: np.ndarray, tolerance: float) -> None:
        """Halve intervals until x is within the tolerance in the core and between these (n,) y."""
        for _ in range(_MOST_ROUNDS):
            row, x, y = self._row[:-1], self._x, self._y
            wanted = (x[1:] > self._core[0]) & (x[:-1] < self._core[1])
            wanted |= (y[1:] >= lowest[row]) & (y[:-1] <= highest[row])
            split = np.flatnonzero(wanted & (self._error > tolerance))
            if not split.size:
                return
            rank = np.arange(len(split)) - np.searchsorted(row[split], row[split])
            split, rank = split[rank < _MOST_NEW_NODES], rank[rank < _MOST_NEW_NODES]
            middle = (x[split] + x[split + 1]) / 2
            padded = np.zeros((len(self.converged), rank.max() + 1))
            used = np.zeros(padded.shape, dtype=bool)
            padded[row[split], rank], used[row[split], rank] = middle, True
            added = (row[split], middle, self._sample(padded, used))
            old = (self._row, x, y)
            self._store(*(np.insert(a, split + 1, b) for a, b in zip(old, added, strict=True)))
        self.converged[row[split]] = False

    def log_theta(self, y: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """The largest x at which ln D is at most y. `y` is (r, k), for the r hot spots `rows`."""
        rows = rows[:, None]
        y = np.clip(y, NO_DAMAGE, -NO_DAMAGE)
        at = np.searchsorted(self._keys, rows * _ROW_STRIDE + y, side="right") - 1
        at = np.clip(at, self._first[rows], self._first[rows + 1] - 2)
        t = np.clip((y - self._y[at]) * self._per_rise[at], 0, 1)
        start, end = self._start_bow[at], self._end_bow[at]
        return self._x[at] + t * (self._run[at] + (1 - t) * (start + t * (end - start)))

    def _sample(self, x: np.ndarray, used: np.ndarray) -> np.ndarray:
        damage = self._damage(np.exp(x))
        self.converged &= ~(np.isnan(damage) & used).any(axis=1)
        with np.errstate(divide="ignore"):
            return np.clip(np.log(np.nan_to_num(damage[used])), NO_DAMAGE, -NO_DAMAGE)

    def _store(self, row: np.ndarray, x: np.ndarray, y: np.ndarray) -> None:
        """Keep the nodes, with a rising cubic and an estimate of its error for each interval."""
        self._row, self._x, self._y = row, x, y
        self._keys = np.maximum.accumulate(row * _ROW_STRIDE + y)
        self._first = np.searchsorted(row, np.arange(len(self.converged) + 1))
        run, rise = np.diff(x), np.diff(y)
        rising = (np.diff(row) == 0) & (rise > 0)
        rise = np.where(rising, rise, 1.0)
        secant = run / rise
        # Second divided differences at the nodes give each interval a parabola from either end.
        second = np.where(rising[1:] & rising[:-1], np.diff(secant) / (rise[1:] + rise[:-1]), 0)
        second = np.pad(second, 1)
        start, end = -second[:-1] * rise**2, -second[1:] * rise**2
        # The cubic through four nodes, as departures from the chord.
        span = np.pad(rise, 1, mode="edge")
        before, after = span[:-2], span[2:]
        change = (end - start) / (before + rise + after)
        self._start_bow = np.clip(start + change * before, -run, 2 * run)
        self._end_bow = np.clip(end - change * after, -2 * run, run)
        self._run, self._per_rise = run, 1 / rise
        # A kink at an interval's middle leaves its two parabolas equal, but not its neighbours'.
        third = np.pad(np.abs(np.diff(second)) / (before + rise + after), 1)
        worst = np.maximum(third[1:-1], np.maximum(third[:-2], third[2:]) / 2)
        error = np.maximum(np.abs(end - start) / 16, worst * rise**3 / 8)
        error = np.where(y[:-1] == NO_DAMAGE, run, np.minimum(error, run))
        self._error = np.where(rising & (run > _NARROWEST), error, 0)
