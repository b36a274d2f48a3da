"""The S-N curve: a continuous power law in pieces."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf, isfinite, log10
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

FAT_CYCLES = 2e6
# Beyond 40, a stress range raised to the slope can leave the floating-point range.
SLOPE_LIMITS = (1.0, 40.0)


class Piece(NamedTuple):
    """log10 N = log_intercept − slope · log10 S, for lower < S ≤ upper in MPa."""

    slope: float
    log_intercept: float
    lower: float
    upper: float


@dataclass(frozen=True)
class SNCurve:
    """A design S-N curve, on stress ranges in MPa.

    Attributes:
        name: what the user sees.
        slopes: m of each piece, from high stress to low.
        log_intercept: log10 a of the first piece. The others follow by continuity.
        knees: the falling ranges at which the pieces meet.
        cutoff: ranges up to this do no damage.
        standard: the document that the curve comes from, if any.
        edition: that document's edition.
        reference_thickness: in mm. In a thicker plate the range is multiplied by
            (t / reference_thickness) ** thickness_exponent.
        log_sd: the standard deviation of log10 N.
        mean_offset: how far the mean of log10 N lies above the curve.
        unconfirmed: a sentence for each constant that the user should check.
    """

    name: str
    slopes: tuple[float, ...]
    log_intercept: float
    knees: tuple[float, ...] = ()
    cutoff: float = 0.0
    standard: str = ""
    edition: str = ""
    reference_thickness: float = 25.0
    thickness_exponent: float = 0.0
    log_sd: float = 0.2
    mean_offset: float = 0.4
    unconfirmed: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for key in ("slopes", "knees"):
            object.__setattr__(self, key, tuple(float(value) for value in getattr(self, key)))
        least, most = SLOPE_LIMITS
        if len(self.knees) != len(self.slopes) - 1:
            raise ValueError("an S-N curve has one knee fewer than it has slopes")
        if not all(least <= slope <= most for slope in self.slopes):
            raise ValueError(f"the slopes of an S-N curve lie between {least:g} and {most:g}")
        if not all(a > b >= 0 for a, b in pairwise((inf, *self.knees, self.cutoff))):
            raise ValueError("the knees must fall in stress, and lie above the cut-off")
        if not isfinite(self.log_intercept + self.mean_offset):
            raise ValueError("the intercept and the mean's offset must be finite")
        if not (self.log_sd >= 0 and self.thickness_exponent >= 0 and self.reference_thickness > 0):
            raise ValueError("the scatter and the thickness rule must not be negative")

    @classmethod
    def through(cls, name: str, ranges: ArrayLike, cycles: ArrayLike, **rest: Any) -> Self:
        """The curve that joins points by straight lines in log-log, and runs on past both ends."""
        order = np.argsort(cycles)
        stress, life = np.asarray(ranges, float)[order], np.asarray(cycles, float)[order]
        if len(stress) < 2 or not (np.all(np.diff(stress) < 0) and stress[-1] > 0 and life[0] > 0):
            raise ValueError("an S-N curve needs two or more points, with life rising as S falls")
        slopes = -np.diff(np.log(life)) / np.diff(np.log(stress))
        intercept = float(np.log10(life[0]) + slopes[0] * np.log10(stress[0]))
        return cls(name, tuple(slopes), intercept, tuple(stress[1:-1]), **rest)

    @classmethod
    def from_knee_cycles(
        cls,
        name: str,
        slopes: tuple[float, ...],
        log_intercept: float,
        knee_cycles: tuple[float, ...] = (),
        cutoff_cycles: float = inf,
        **rest: Any,
    ) -> Self:
        """The curve whose knees and cut-off are given as lives."""
        if len(knee_cycles) != len(slopes) - 1:
            raise ValueError("an S-N curve has one knee fewer than it has slopes")
        log_range, log_life, ends = 0.0, log_intercept, []
        for slope, life in zip(slopes, (*knee_cycles, cutoff_cycles), strict=True):
            log_range, log_life = log_range + (log_life - log10(life)) / slope, log10(life)
            ends.append(10**log_range)
        return cls(name, slopes, log_intercept, tuple(ends[:-1]), ends[-1], **rest)

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """The pieces, from high stress to low."""
        intercepts = [self.log_intercept]
        for (above, below), knee in zip(pairwise(self.slopes), self.knees, strict=True):
            intercepts.append(intercepts[-1] + (below - above) * log10(knee))
        lowers, uppers = (*self.knees, self.cutoff), (inf, *self.knees)
        return tuple(map(Piece, self.slopes, intercepts, lowers, uppers))

    @cached_property
    def fat(self) -> float:
        """The class: the range at 2e6 cycles."""
        return float(self.range_at(FAT_CYCLES))

    def cycles(self, ranges: ArrayLike) -> np.ndarray:
        """The life at each range; infinite up to the cut-off."""
        stress = np.asarray(ranges, dtype=float)
        slope, intercept = self._constants(np.searchsorted(np.negative(self.knees), -stress))
        with np.errstate(divide="ignore", over="ignore"):
            life = 10 ** (intercept - slope * np.log10(stress))
        return np.where(stress <= self.cutoff, inf, life)

    def range_at(self, cycles: ArrayLike) -> np.ndarray:
        """The range at each life, with the last piece running on past any cut-off."""
        life = np.asarray(cycles, dtype=float)
        slope, intercept = self._constants(np.searchsorted(self.cycles(self.knees), life))
        return np.asarray(10 ** ((intercept - np.log10(life)) / slope))

    def thickness_factor(self, thickness: ArrayLike) -> np.ndarray:
        """The factor on the stress range in a plate of this thickness, in mm."""
        ratio = np.maximum(np.divide(thickness, self.reference_thickness), 1)
        return np.asarray(ratio**self.thickness_exponent)

    def _constants(self, piece: Any) -> tuple[np.ndarray, np.ndarray]:
        table = np.array(self.pieces)
        return table[piece, 0], table[piece, 1]
