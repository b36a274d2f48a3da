"""The stress ranges of a life at sea: a sum over headings, speeds and sea states."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldtoe.reliability.loads.estimators import ORDERS, Estimator, Moments, weibull_terms
from weldtoe.reliability.loads.mixture import LatticeRanges, empty_lattice, gather
from weldtoe.reliability.loads.ranges import StressRanges, SummedRanges
from weldtoe.reliability.loads.waves import encounter_frequency, wave_spectrum

_LARGEST_OMEGA_STEP = 0.002
_MOST_SUBSTEPS = 4000
_SPECTRA_AT_A_TIME = 16_000


@dataclass(frozen=True, eq=False)
class Passage:
    """The time that a ship spends at one speed in one loading condition.

    Attributes:
        weights: by the moment's order, (directions, frequencies, seas) from `moment_weights`.
        spreading: (headings, directions) the share of each direction in a heading's waves.
        seconds: (headings, seas) the time spent.
    """

    weights: Moments
    spreading: np.ndarray
    seconds: np.ndarray

    def moments(self, power: np.ndarray) -> Moments:
        """(headings, n, seas) by order, from (directions, n, frequencies) |H|² in MPa²/m²."""
        moments = {order: power @ weights for order, weights in self.weights.items()}
        if np.array_equal(self.spreading, np.eye(len(power))):
            return moments
        return {order: np.tensordot(self.spreading, each, 1) for order, each in moments.items()}


def moment_weights(
    omegas: Sequence[np.ndarray],
    directions: np.ndarray,
    speed: float,
    hs: np.ndarray,
    tp: np.ndarray,
    gamma: float | np.ndarray,
    estimator: Estimator,
) -> Moments:
    """What each value of |H|² adds to λn = ∫ (ωe / 2π)^n |H|² S dω, by order n.

    |H|² is linear between a direction's rising wave frequencies `omegas`, and zero outside them.
    The spectrum is integrated on a finer grid, so a sharp peak cannot fall between them. The
    integral runs over ω, since in following seas one ωe belongs to several waves. Each result is
    (directions, frequencies, seas), padded with zeros.
    """
    size = (len(directions), max(map(len, omegas)), len(hs))
    weights = {order: np.zeros(size) for order in ORDERS[estimator]}
    shapes, shape_of_sea = np.unique(np.broadcast_arrays(tp, gamma), axis=1, return_inverse=True)
    for row, (omega, direction) in enumerate(zip(omegas, directions, strict=True)):
        widths = np.diff(omega)[:, None]
        substeps = min(int(widths.max() / _LARGEST_OMEGA_STEP) + 2, _MOST_SUBSTEPS)
        t = (np.arange(substeps) + 0.5) / substeps
        fine = omega[:-1, None] + widths * t
        energy = wave_spectrum(fine[..., None], 1.0, *shapes) * widths[..., None] / substeps
        hertz = encounter_frequency(fine, direction, speed) / (2 * np.pi)
        for order, table in weights.items():
            for shift, hat in enumerate((1 - t, t)):
                part = np.einsum("fs,fsp->fp", hat * hertz**order, energy)
                table[row, shift : shift + len(widths)] += part[:, shape_of_sea.ravel()] * hs**2
    return weights


class LongTermRanges:
    """The ranges of n hot spots over passages, each with its (directions, n, frequencies) |H|²."""

    def __init__(
        self, passages: Sequence[tuple[Passage, np.ndarray]], estimator: Estimator
    ) -> None:
        self._passages, self._estimator = passages, estimator
        self._gathered: dict[float, StressRanges] = {}

    def __len__(self) -> int:
        return int(self._passages[0][1].shape[1])

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        key = slope if self._estimator == "wirsching-light" else 0
        if key not in self._gathered:
            self._gathered[key] = self._gather(slope)
        return self._gathered[key].moment(slope, lower, upper)

    def _gather(self, slope: float) -> StressRanges:
        count = len(self)
        top, lattices = np.empty(count), {}
        spectra = sum(passage.seconds.size for passage, _ in self._passages)
        # Few enough hot spots at a time that their spectra stay in the processor's cache.
        size = _SPECTRA_AT_A_TIME // spectra + 1
        for start in range(0, count, size):
            rows = slice(start, start + size)
            moments = [passage.moments(power[:, rows]) for passage, power in self._passages]
            variance = np.max([each[0].max(axis=(0, 2)) for each in moments], axis=0)
            top[rows] = np.sqrt(8 * np.where(variance == 0, 1, variance))
            for (passage, _), each in zip(self._passages, moments, strict=True):
                for scale, shape, rate in weibull_terms(each, self._estimator, slope):
                    if shape not in lattices:
                        lattices[shape] = empty_lattice(count)
                    cycles = rate * passage.seconds[:, None]
                    gather(scale, cycles, top[rows], lattices[shape][rows])
        return SummedRanges([LatticeRanges(each, top, shape) for shape, each in lattices.items()])
