"""The stress range at which a crack starts to grow."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldtoe.reliability.cracks.geometry import (
    DEEPEST_VALID,
    CrackFactors,
    Values,
    ellipse_shape,
    toe_crack_factors,
)
from weldtoe.reliability.cracks.strata import strata
from weldtoe.reliability.engine.variables import Variable

_SMALLEST = 1e-6
"""What a random size, threshold or factor counts as where its distribution falls below zero."""
_POINTS = {1: (256, 4096), 2: (128, 2048), 3: (32, 1024), 4: (32, 1024)}
"""The fewest and the most in a box, by the number of random parameters."""
_BINS = 2048
_WIDEST = np.log(1e3)
_THICKNESS_STEP = 0.05
_BENDING_STEP = 0.1


def threshold_range(
    depth: Values, half_length: Values, threshold: Values, form_factor: Values
) -> np.ndarray:
    """S = ΔK_th / (F √(π a / Q)) in MPa, for a and c in mm and ΔK_th in MPa√mm."""
    return threshold / (form_factor * np.sqrt(np.pi * depth / ellipse_shape(depth, half_length)))


@dataclass(frozen=True)
class Crack:
    """A surface crack at a weld toe. A constant is a variable with no scatter.

    Attributes:
        depth: a, in mm.
        half_length: c, in mm.
        threshold: ΔK_th, in MPa√mm.
        form_factor: F, or None for Newman-Raju with toe magnification, at whichever of the
            deepest and the surface point is worse.
        attachment_length: from toe to toe, in mm, for the toe magnification.
    """

    depth: Variable
    half_length: Variable
    threshold: Variable
    form_factor: Variable | None = None
    attachment_length: float = np.inf

    @cached_property
    def random(self) -> dict[str, Variable]:
        """The parameters that scatter, by name."""
        return {name: given for name, given in self._parameters.items() if given.std > 0}

    @cached_property
    def medians(self) -> dict[str, float]:
        """Every parameter's median, by name."""
        return {name: float(given.ppf(0.5)) for name, given in self._parameters.items()}

    @property
    def _parameters(self) -> dict[str, Variable]:
        return {name: given for name, given in vars(self).items() if isinstance(given, Variable)}

    def threshold_range(self, thickness: Values, bending: Values, **values: Values) -> np.ndarray:
        """The threshold range in MPa, with each parameter at its median unless named in `values`.

        `bending` is the bending stress over the surface stress; complex if their phases differ.
        """
        threshold, intensities = self._intensities(thickness, values)
        return threshold / _worst(intensities, bending)

    def _intensities(
        self, thickness: Values, values: dict[str, Values]
    ) -> tuple[Values, CrackFactors]:
        """The threshold, and ΔK for a stress range of 1 MPa."""
        at = self.medians | {name: np.maximum(x, _SMALLEST) for name, x in values.items()}
        depth, half_length = at["depth"], at["half_length"]
        if self.form_factor is not None:
            intensity = 1 / threshold_range(depth, half_length, 1, at["form_factor"])
            return at["threshold"], CrackFactors(*[intensity * np.ones_like(thickness)] * 4)
        thickness = np.maximum(thickness, depth / DEEPEST_VALID)
        factors = toe_crack_factors(depth, half_length, thickness, self.attachment_length)
        return at["threshold"], CrackFactors(*(y * np.sqrt(np.pi * depth) for y in factors))

    def threshold_ranges(self, thickness: np.ndarray, bending: np.ndarray) -> "ThresholdRanges":
        """The distribution of the threshold range at each of n hot spots."""
        nominal = self.threshold_range(thickness, bending)
        if not self.random or self.medians["threshold"] == 0:
            return ThresholdRanges(nominal)
        # The scatter about the nominal value hardly depends on thickness and bending, so hot
        # spots that are alike in both share a table.
        steps = np.column_stack(
            [np.log(thickness) / _THICKNESS_STEP, np.clip(bending.real, -1, 2) / _BENDING_STEP]
        )
        steps = np.round(steps) * (self.form_factor is None)
        classes, table = np.unique(steps, axis=0, return_inverse=True)
        # With a given form factor there is one table, and time for more points.
        fewest, most = _POINTS[len(self.random)]
        finer = 1 if self.form_factor is None else 4
        standard, weights = strata(len(self.random)).quadrature(finer * fewest, most)
        values = {
            name: variable.from_standard(u)
            for (name, variable), u in zip(self.random.items(), standard.T, strict=True)
        }
        tables = []
        for step in np.unique(classes[:, 0]):
            plate = np.exp(step * _THICKNESS_STEP)
            threshold, intensities = self._intensities(plate, values)
            for share in classes[classes[:, 0] == step, 1] * _BENDING_STEP:
                ratios = threshold / _worst(intensities, share) / self.threshold_range(plate, share)
                tables.append(_tabulate(np.clip(np.log(ratios), -_WIDEST, _WIDEST), weights))
        start, width, cdf = (np.array(part) for part in zip(*tables, strict=True))
        return ThresholdRanges(nominal, _Scatter(table.ravel(), start, width, cdf))


def _worst(intensities: CrackFactors, bending: Values) -> np.ndarray:
    deep = intensities.deep_membrane * (1 - bending) + intensities.deep_bending * bending
    surface = intensities.surface_membrane * (1 - bending) + intensities.surface_bending * bending
    return np.maximum(np.maximum(np.abs(deep), np.abs(surface)), _SMALLEST**2)


def _tabulate(logs: np.ndarray, weights: np.ndarray) -> tuple[float, float, np.ndarray]:
    """The start and width of even bins, and the cdf at their edges, with the last edge twice."""
    start, width = logs.min(), max(np.ptp(logs), _SMALLEST) / _BINS
    bins = np.minimum(((logs - start) / width).astype(int), _BINS - 1)
    cdf = np.cumsum(np.bincount(bins + 1, weights, _BINS + 2))
    return start, width, (cdf / cdf[-1]).astype(np.float32)


@dataclass(frozen=True, eq=False)
class _Scatter:
    """Tables of the cdf of ln(threshold range / nominal), and (n,) which is each hot spot's."""

    table: np.ndarray
    start: np.ndarray
    width: np.ndarray
    cdf: np.ndarray


@dataclass(frozen=True, eq=False)
class ThresholdRanges:
    """The threshold ranges of n hot spots.

    Attributes:
        nominal: (n,) in MPa, with every crack parameter at its median.
        scatter: about those, or None where they are certain.
    """

    nominal: np.ndarray
    scatter: _Scatter | None = None

    def below(self, ranges: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """(rows, k) the probability that the threshold range is below each of (rows, k) ranges."""
        nominal = self.nominal[rows, None].astype(ranges.dtype)
        if self.scatter is None:
            return (ranges > nominal).astype(ranges.dtype)
        table, cdf = self.scatter.table[rows, None], self.scatter.cdf.ravel()
        place = np.log(np.maximum(ranges / nominal, 1e-30))
        place -= self.scatter.start[table].astype(ranges.dtype)
        place /= self.scatter.width[table].astype(ranges.dtype)
        whole = np.floor(np.clip(place, 0, _BINS, out=place))
        edge = whole.astype(np.intp) + table * (_BINS + 2)
        before = cdf.take(edge)
        return before + (place - whole) * (cdf[1:].take(edge) - before)

    def quantile(self, probability: float) -> np.ndarray:
        """(n,) the range in MPa that the threshold range falls below with this probability."""
        if self.scatter is None:
            return self.nominal
        edge = (self.scatter.cdf <= probability).sum(axis=1) - 1
        logs = self.scatter.start + edge * self.scatter.width
        return self.nominal * np.exp(logs)[self.scatter.table]
