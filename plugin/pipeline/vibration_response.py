"""From a block's harmonic stresses to its response surfaces and its stress cycles."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.harmonic.orders import combined_range
from weldtoe.hotspot.harmonic.surface import Surfaces, fit_surfaces
from weldtoe.pipeline.block import Block
from weldtoe.pipeline.vibration_runs import Vibration
from weldtoe.reliability.loads.blocks import RangeBlocks

_BINS = 64
_BIN_RATIO = 1.06
_ROWS_AT_ONCE = 64


@dataclass(frozen=True, eq=False)
class Response:
    """The vibration at n hot spots, before the SCF.

    Attributes:
        surfaces: the stress range over the operating variables.
        bending: (n,) bending stress over surface stress, complex. The largest runs count most.
    """

    surfaces: Surfaces
    bending: np.ndarray


def fit_response(block: Block, vibration: Vibration) -> Response:
    """Combine the orders in each run, and fit the surfaces."""
    surface = _amplitudes(block.surface, vibration)
    ranges = combined_range(surface, vibration.orders, vibration.phased, block.alpha)
    power = (surface.real**2 + surface.imag**2).sum(axis=(0, 2))
    membrane = np.einsum("onri,onri->n", surface.conj(), _amplitudes(block.membrane, vibration))
    total = power.sum(axis=1)
    bending = np.divide(total - membrane, total, out=np.zeros_like(membrane), where=total > 0)
    if len(surface) == 1:
        # One order has one phase, and its turning tells where a resonance lies.
        leading = surface[0, np.arange(len(block)), :, power.argmax(axis=1)]
        ranges = ranges * np.exp(1j * np.angle(leading))
    return Response(fit_surfaces(vibration.runs, ranges, vibration.surface), bending)


def _amplitudes(stresses: Mapping[str, np.ndarray], vibration: Vibration) -> np.ndarray:
    """(orders, n, runs, 3), complex even where a case is real: every run holds amplitudes."""
    cases = np.array([stresses[name].ravel() for name in vibration.cases], dtype=complex)
    mixed = np.array([weights @ cases for weights in vibration.weights])
    return mixed.reshape(*mixed.shape[:2], -1, 3).swapaxes(1, 2)


def count_running_cycles(surfaces: Surfaces, vibration: Vibration) -> RangeBlocks:
    """The cycles of the running hours: the combined range, at the highest order's frequency.

    They are gathered in narrow bins, each at the range that keeps its Σ S⁴.
    """
    assert vibration.running_hours
    points, shares = vibration.operation.quadrature
    speed = np.maximum(points[:, vibration.runs.speed], 0)
    cycles = 60 * vibration.running_hours * vibration.orders.max() * speed * shares
    points, count = points.astype(np.float32), len(surfaces.ranges)
    counts, moments = np.zeros((2, count, _BINS))
    for start in range(0, count, _ROWS_AT_ONCE):
        rows = np.arange(start, min(start + _ROWS_AT_ONCE, count))
        ranges = surfaces.at(points, rows).astype(float)
        below = (ranges.max(axis=1, keepdims=True) + 1e-30) / (ranges + 1e-30)
        bins = np.minimum(np.log(below) / np.log(_BIN_RATIO), _BINS - 1).astype(int)
        bins += _BINS * np.arange(len(rows))[:, None]
        for sums, terms in (counts, ranges > 0), (moments, np.square(ranges * ranges)):
            binned = np.bincount(bins.ravel(), (terms * cycles).ravel(), _BINS * len(rows))
            sums[rows] = binned.reshape(-1, _BINS)
    mean = np.divide(moments, counts, out=np.zeros_like(counts), where=counts > 0)
    return RangeBlocks(mean**0.25, counts)
