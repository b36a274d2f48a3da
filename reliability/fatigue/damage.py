"""D(θ): the Palmgren-Miner damage of every hot spot with all its stresses scaled by θ."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.loads.ranges import StressRanges, count_cycles


class DamageFunction(Protocol):
    """D(θ) of n hot spots. It never falls as θ rises."""

    @property
    def vanishing_slope(self) -> float:
        """The power of θ that D tends to as θ → 0; infinite with a cut-off."""

    def __len__(self) -> int:
        """The number of hot spots."""

    def __call__(self, theta: np.ndarray) -> np.ndarray:
        """(n, k) damage for (n, k) positive θ."""


@dataclass(frozen=True, eq=False)
class MinerDamage:
    """Σ n / N(factor · θ · S). `factor` is a positive number, or (n,)."""

    ranges: StressRanges
    curve: SNCurve
    factor: float | np.ndarray = 1.0

    @property
    def vanishing_slope(self) -> float:
        return np.inf if self.curve.cutoff else self.curve.slopes[-1]

    def __len__(self) -> int:
        return len(self.ranges)

    def __call__(self, theta: np.ndarray) -> np.ndarray:
        scale = theta * np.reshape(self.factor, (-1, 1))
        log_scale = np.log(scale)
        total = np.zeros(scale.shape)
        for slope, intercept, lower, upper in self.curve.pieces:
            moment = self.ranges.moment(slope, lower / scale, upper / scale)
            # In logarithms, since θ^m alone can overflow where the moment is zero.
            with np.errstate(divide="ignore", over="ignore"):
                log_moment = np.log(np.maximum(moment, 0))
                total += np.exp(log_moment + slope * log_scale - intercept * np.log(10))
        return total


@dataclass(frozen=True, eq=False)
class WeightedDamage:
    """Σ weight · D over periods of a life, each D being that of the whole life."""

    parts: tuple[DamageFunction, ...]
    weights: tuple[float, ...]

    @property
    def vanishing_slope(self) -> float:
        return min(part.vanishing_slope for part in self.parts)

    def __len__(self) -> int:
        return len(self.parts[0])

    def __call__(self, theta: np.ndarray) -> np.ndarray:
        terms = zip(self.weights, self.parts, strict=True)
        return np.asarray(sum(weight * part(theta) for weight, part in terms if weight))


@dataclass(frozen=True, eq=False)
class CombinedDamage:
    """Waves and vibration at the same time on one curve, by the rule of DNV-RP-C203.

    Each process is replaced by the constant range that does its damage. Every cycle of the slower
    one takes a cycle of the faster one on top; the remaining fast cycles count by themselves.
    For one slope m that is D_H (1 − ν_L/ν_H) + ν_L [(D_H/ν_H)^(1/m) + (D_L/ν_L)^(1/m)]^m.
    """

    wave: MinerDamage
    vibration: MinerDamage

    @property
    def vanishing_slope(self) -> float:
        return self.wave.vanishing_slope

    def __len__(self) -> int:
        return len(self.wave)

    def __call__(self, theta: np.ndarray) -> np.ndarray:
        # Vibration below a cut-off does no damage alone, but still widens the wave's range.
        uncut = replace(self.wave.curve, cutoff=0.0)
        wave, alone = self.wave(theta), self.vibration(theta)
        riding = replace(self.vibration, curve=uncut)(theta) if self.wave.curve.cutoff else alone
        waves, vibrations = self._cycles
        shared = np.minimum(waves, vibrations)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            both = uncut.range_at(waves / wave) + uncut.range_at(vibrations / riding)
            total = shared / uncut.cycles(both)
            for damage, cycles in ((wave, waves), (alone, vibrations)):
                total += np.where(cycles > shared, damage * (1 - shared / cycles), 0)
        return np.where(shared == 0, wave + alone, total)

    @cached_property
    def _cycles(self) -> tuple[np.ndarray, np.ndarray]:
        return count_cycles(self.wave.ranges)[:, None], count_cycles(self.vibration.ranges)[:, None]


def as_loaded(damage: DamageFunction) -> np.ndarray:
    """(n,) D(1)."""
    return damage(np.ones((len(damage), 1)))[:, 0]


def miner_damage(ranges: StressRanges, curve: SNCurve) -> np.ndarray:
    """The (n,) damage Σ n / N(S)."""
    return as_loaded(MinerDamage(ranges, curve))
