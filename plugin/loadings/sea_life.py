"""A spectral loading with its tables read: from a block's transfer functions to its ranges."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from weldtoe.loadings.case_ranges import matching_cases
from weldtoe.loadings.courses import Course, plan_courses
from weldtoe.loadings.loading import BlockRanges, CasePoints, Loading, reference_range
from weldtoe.loadings.scatter import Scatter, read_scatter
from weldtoe.loadings.shares import whole_shares
from weldtoe.loadings.spectral import SpectralSection
from weldtoe.loadings.transfer import Waves, waves_of_cases, waves_of_raos
from weldtoe.pipeline.block import Block
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fatigue.damage import MinerDamage, as_loaded
from weldtoe.reliability.loads.estimators import Estimator, StationaryRanges
from weldtoe.reliability.loads.long_term import LongTermRanges, Passage, moment_weights
from weldtoe.reliability.loads.waves import spectrum_parameters
from weldtoe.reliability.loads.weibull import SECONDS_PER_YEAR

_LEAST_ENERGY_COVERED = 0.9
_BLOCK_VALUES = 4_000_000
_LARGEST_BLOCK = 2000


@dataclass(frozen=True, eq=False)
class _Condition:
    waves: Waves
    legs: list[tuple[Course, Passage]]


def life_at_sea(section: SpectralSection, cases: CasePoints) -> Loading:
    seas = read_scatter(section.scatter, section.period)
    tp, gamma = spectrum_parameters(seas.hs, seas.periods, seas.period, section.peak_factor())
    given = section.resolved_conditions()
    shares = whole_shares([each.fraction for each in given], "loading.conditions")
    conditions, warnings = [], list(seas.warnings)
    for each, share in zip(given, shares, strict=True):
        own = matching_cases(each.cases, cases, "loading.cases")
        waves = waves_of_raos(each.raos, own) if each.raos else waves_of_cases(own)
        seconds = SECONDS_PER_YEAR * section.years * section.time_at_sea * share
        legs, spreading = [], section.spreading_power()
        for course in plan_courses(
            waves, each.speeds, each.headings, seas.hs, spreading, section.mirror
        ):
            omegas = [waves.omega[rows] for rows in course.waves]
            weights = moment_weights(
                omegas, course.directions, course.speed, seas.hs, tp, gamma, section.estimator
            )
            time = seconds * np.outer(course.by_heading, seas.probability * course.by_sea)
            legs.append((course, Passage(weights, course.spreading, time)))
            warnings += course.warnings + _energy_left_out(weights[0], seas)
        conditions.append(_Condition(waves, legs))
    if section.mirror:
        warnings.append(
            "With mirror, each hot spot sees its stress from one side's waves all the time. Off "
            "the centreline, that is too low on the lee side."
        )
    names = dict.fromkeys(name for condition in conditions for name in condition.waves.cases)
    values = sum(len(rows) for each in conditions for leg in each.legs for rows in leg[0].waves)
    size = min(_BLOCK_VALUES // values + 1, _LARGEST_BLOCK)
    return _SpectralLoading(
        tuple(names), conditions, seas, section.estimator, section.years, size, tuple(warnings)
    )


def _energy_left_out(weights: np.ndarray, seas: Scatter) -> list[str]:
    """`weights` are those of λ0, which add up to the variance of the waves that they span."""
    spanned = weights.sum(axis=1).min(axis=0) @ seas.probability
    covered = spanned / max(seas.hs**2 / 16 @ seas.probability, 1e-300)
    if covered >= _LEAST_ENERGY_COVERED:
        return []
    return [
        f"The frequencies of the transfer functions span only {100 * covered:.0f} % of the wave "
        "energy. Stress from other waves is taken as zero."
    ]


@dataclass(eq=False)
class _SpectralLoading(Loading):
    cases: tuple[str, ...]
    conditions: list[_Condition]
    seas: Scatter
    estimator: Estimator
    years: float | None
    block_size: int
    warnings: tuple[str, ...]

    def at(self, block: Block, curve: SNCurve) -> BlockRanges:
        ranges = LongTermRanges([leg[1:] for leg in self._legs(block)], self.estimator)
        return BlockRanges(reference_range(ranges), ranges)

    def describe(self, block: Block, curve: SNCurve) -> list[dict[str, Any]]:
        """Adds the shares of the damage by heading and by sea state."""
        factor = block.scf * curve.thickness_factor(block.thickness)
        by_heading: dict[float, np.ndarray] = {}
        for course, passage, power in self._legs(block):
            moments = passage.moments(power)
            shape = moments[0].shape
            seconds = np.broadcast_to(passage.seconds[:, None], shape).ravel()
            flat = {order: values.ravel() for order, values in moments.items()}
            factors = np.broadcast_to(factor[:, None], shape).ravel()
            ranges = StationaryRanges(flat, seconds, self.estimator)
            damages = as_loaded(MinerDamage(ranges, curve, factors)).reshape(shape)
            for heading, damage in zip(course.headings.tolist(), damages, strict=True):
                by_heading[heading] = by_heading.get(heading, 0) + damage
        headings = sorted(by_heading)
        shares = np.array([by_heading[heading] for heading in headings])
        shares /= np.maximum(shares.sum(axis=(0, 2), keepdims=True), 1e-300)
        seas = {"hs_m": self.seas.hs, "period": self.seas.period, "period_s": self.seas.periods}
        return [
            entry
            | {
                "by_heading": {"degrees": headings, "damage_share": shares[:, spot].sum(axis=1)},
                "by_sea_state": seas | {"damage_share": shares[:, spot].sum(axis=0)},
            }
            for spot, entry in enumerate(super().describe(block, curve))
        ]

    def _legs(self, block: Block) -> list[tuple[Course, Passage, np.ndarray]]:
        """Each course with its (directions, n, frequencies) |H|², padded with zeros."""
        legs = []
        for condition in self.conditions:
            by_wave = condition.waves.power(block)
            for course, passage in condition.legs:
                power = np.zeros((len(course.waves), len(block), max(map(len, course.waves))))
                for direction, rows in enumerate(course.waves):
                    power[direction, :, : len(rows)] = by_wave[rows].T
                legs.append((course, passage, power))
        return legs
