"""What Mikulski and Lassen (2022) make of the model: a design curve, and its two phases."""

from dataclasses import dataclass
from functools import cached_property
from math import log, log10

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from weldtoe.reliability.curves.curve import SLOPE_LIMITS, SNCurve
from weldtoe.reliability.fitting.limit_model import RandomLimitModel
from weldtoe.reliability.fitting.linear import KNEE_CYCLES, THICKNESS_EXPONENT
from weldtoe.reliability.fitting.specimens import NotIdentifiedError

DESIGN_POF = 0.025
JOIN_CYCLES = 3e5
GROWTH_SLOPE = 3.0
_TAIL_SLOPE = 2 * GROWTH_SLOPE - 1
_CURVE_LIVES = np.append(np.geomspace(JOIN_CYCLES, 2e6, 6)[:-1], np.geomspace(2e6, KNEE_CYCLES, 6))
_INITIATION_LIVES = (1e7, 1e8)


@dataclass(frozen=True)
class CoffinManson:
    """Δσ / 2 = (σf − σm) (2 N)^b, on the notch stress: the paper's eq. 8 to 10.

    Attributes:
        strength: the fatigue strength coefficient σf, in MPa.
        exponent: b, which is negative.
    """

    strength: float
    exponent: float

    @property
    def slope(self) -> float:
        """m of the same line as an S-N curve."""
        return -1 / self.exponent

    def life(self, notch_range: ArrayLike, mean_stress: ArrayLike = 0.0) -> np.ndarray:
        """The cycles to initiation, with Morrow's correction for the mean stress at the notch."""
        strength = np.maximum(np.subtract(self.strength, mean_stress), 0)
        return np.asarray((2 * strength / np.asarray(notch_range)) ** self.slope / 2)


@dataclass(frozen=True)
class QuantileCurve:
    """The model's quantile at constant amplitude, continued with m = 3 below 3e5 cycles."""

    model: RandomLimitModel
    pof: float = DESIGN_POF

    @cached_property
    def _join(self) -> float:
        return float(self.model.strength(JOIN_CYCLES, self.pof))

    def strength(self, cycles: ArrayLike) -> np.ndarray:
        """The stress range in MPa at each life."""
        straight = self._join * (JOIN_CYCLES / np.asarray(cycles)) ** (1 / GROWTH_SLOPE)
        curved = self.model.strength(cycles, self.pof)
        return np.where(np.less(cycles, JOIN_CYCLES), straight, curved)

    def life(self, stress_range: ArrayLike) -> np.ndarray:
        """The cycles at each range; infinite below the quantile of the fatigue limit."""
        curved = self.model.life(stress_range, self.pof)
        return np.where(np.less(stress_range, self._join), curved, self.growth_life(stress_range))

    def growth_life(self, stress_range: ArrayLike) -> np.ndarray:
        """The part of the life spent in crack growth: the m = 3 line, at any range."""
        return np.asarray(JOIN_CYCLES * (self._join / np.asarray(stress_range)) ** GROWTH_SLOPE)

    def initiation_life(self, stress_range: ArrayLike) -> np.ndarray:
        """The rest of the life."""
        return np.maximum(self.life(stress_range) - self.growth_life(stress_range), 0)

    def coffin_manson(self, notch_factor: float = 1.0, mean_stress: float = 0.0) -> CoffinManson:
        """The line through the initiation lives of 1e7 and 1e8 cycles.

        `notch_factor` is the notch stress over the tests' stress, and `mean_stress` is the mean at
        the notch during the tests, in MPa.
        """
        lives = np.geomspace(_INITIATION_LIVES[0], 1e12, 251)
        ranges = self.strength(lives)
        initiation = np.maximum.accumulate(np.maximum(lives - self.growth_life(ranges), 1))
        first, second = np.interp(np.log(_INITIATION_LIVES), np.log(initiation), np.log(ranges))
        if initiation[-1] < _INITIATION_LIVES[1] or first <= second:
            raise NotIdentifiedError("the curve has no initiation phase above its m = 3 line")
        exponent = float((second - first) / log(_INITIATION_LIVES[1] / _INITIATION_LIVES[0]))
        amplitude = notch_factor * float(np.exp(first)) / 2
        return CoffinManson(
            amplitude / (2 * _INITIATION_LIVES[0]) ** exponent + mean_stress, exponent
        )

    def variable_amplitude(self, name: str) -> SNCurve:
        """This curve in straight pieces up to 1e7 cycles, then with slope 5 and no cut-off."""
        falls = -np.diff(np.log10(self.strength(_CURVE_LIVES)))
        slopes = np.diff(np.log10(_CURVE_LIVES)) / np.maximum(falls, 1e-12)
        if slopes.min() < SLOPE_LIMITS[0]:
            raise NotIdentifiedError("the fitted life hardly rises as the stress falls")
        return SNCurve.from_knee_cycles(
            name,
            (GROWTH_SLOPE, *np.minimum(slopes, SLOPE_LIMITS[1]), _TAIL_SLOPE),
            log10(JOIN_CYCLES) + GROWTH_SLOPE * log10(self._join),
            tuple(_CURVE_LIVES),
            thickness_exponent=THICKNESS_EXPONENT,
        )


def scatter_of(design: SNCurve, median: SNCurve) -> dict[str, float]:
    """The log-normal scatter that has both curves' lives at the design curve's class."""
    offset = log10(float(median.cycles(design.fat) / design.cycles(design.fat)))
    return {"mean_offset": offset, "log_sd": offset / float(-ndtri(DESIGN_POF))}
