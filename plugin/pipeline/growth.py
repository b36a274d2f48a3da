"""From a block's stresses to its crack-growth life, PoF and next inspection."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from math import inf, isfinite
from typing import Any, ClassVar

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.hotspot.flags import Flag
from weldtoe.loadings.loading import Loading
from weldtoe.pipeline.block import Answers, Block
from weldtoe.reliability.growth import Inspection, RandomGrowth, SurfaceCracks
from weldtoe.reliability.growth.pof import PofHistory
from weldtoe.reliability.loads.ranges import ScaledRanges, StressRanges
from weldtoe.study.growth import GrowthSection
from weldtoe.study.risk import RiskSection
from weldtoe.study.zones import ZoneSettings

_BLOCK_SIZE = 4000
_MOST_PLANNED = 20
# A PoF is refined only while it is above this share of the target.
_RELEVANT_SHARE = 0.1
# Where bending all but cancels the membrane stress, the surface no longer shows the load.
_CANCELLED = 1e-3


@dataclass(frozen=True)
class GrowthAnalysis:
    """Crack growth under [loading], with the inspections of [growth]."""

    loading: Loading
    risk: RiskSection
    stage: ClassVar[str] = "Growing cracks"
    columns: ClassVar[tuple[str, ...]] = (
        *("growth_life_years", "growth_pof", "growth_target_pof", "next_inspection_year"),
    )

    @property
    def remeshable_cases(self) -> Collection[str]:
        return ()

    @property
    def block_size(self) -> int:
        return min(self.loading.block_size, _BLOCK_SIZE)

    def cases(self, zone: ZoneSettings) -> tuple[str, ...]:
        return self.loading.cases

    def review(self, zones: Sequence[ZoneSettings]) -> list[str]:
        """Refuse settings that do not go with the loading, and warn of doubtful ones."""
        warnings = []
        for zone in zones:
            settings, end = _settings(zone), self._end(zone)
            if any(inspection.year >= end for inspection in settings.inspections):
                raise InputError(
                    f"zone '{zone.name}' has an inspection at or after the end of service, "
                    f"year {end:g}",
                    place="growth.inspections",
                    remedy="Count years from the start of service, or raise service_years",
                )
            warnings += settings.warnings()
            if zone.fatigue.corrosion or zone.fatigue.mean_stress:
                warnings.append("Crack growth leaves out the corrosion period and the mean stress.")
        return list(dict.fromkeys(warnings))

    def answer(self, block: Block, zone: ZoneSettings) -> Answers:
        _, growth = self._model(block, zone)
        history = self._history(growth, zone, _settings(zone).past_inspections())
        target, pof = self._target(zone), history.pof[:, -1]
        values = (growth.life, pof, np.full(len(block), target), history.year_reaching(target))
        flags = np.where(np.isnan(pof), Flag.NOT_CONVERGED, 0).astype(np.uint16)
        return Answers(dict(zip(self.columns, values, strict=True)), flags)

    def describe(self, block: Block, zone: ZoneSettings) -> dict[str, list[dict[str, Any]]]:
        cracks, growth = self._model(block, zone)
        untouched = self._history(growth, zone, [])
        entries = [
            {
                "law": cracks.law.name,
                "target_pof": self._target(zone),
                "critical_depth_mm": float(cracks.critical_depth[spot]),
                "membrane_share": float(cracks.membrane_share[spot]),
                "years": untouched.years.tolist(),
                "pof": untouched.pof[spot].tolist(),
                **self._plan(growth, zone, spot),
            }
            if isfinite(untouched.pof[spot, -1])
            else {}
            for spot in range(len(block))
        ]
        return {"growth": entries}

    def _plan(self, growth: RandomGrowth, zone: ZoneSettings, spot: int) -> dict[str, Any]:
        """The inspections that keep the target if none finds a crack, and the PoF between them."""
        settings = _settings(zone)
        inspections = settings.past_inspections()
        done, years, pofs = len(inspections), [], []
        for count in range(done + _MOST_PLANNED + 1):
            history = self._history(growth, zone, inspections[:count], [spot])
            due = float(history.year_reaching(self._target(zone))[0])
            if np.isnan(due):
                break
            if done <= count < done + _MOST_PLANNED and due < history.years[-1]:
                inspections.append(Inspection(due, settings.detection()))
            is_last = count == len(inspections)
            stop = history.years[-1] if is_last else inspections[count].year
            shown = history.years < stop
            years += [history.start, *history.years[shown].tolist(), float(stop)]
            pofs += [0.0, *history.pof[0, shown].tolist(), float(history.at(stop)[0])]
            if is_last:
                break
        return {
            "inspections": [each.year for each in inspections[:done]],
            "planned": [each.year for each in inspections[done:]],
            "updated_years": years,
            "updated_pof": pofs,
        }

    def _history(
        self,
        growth: RandomGrowth,
        zone: ZoneSettings,
        inspections: Sequence[Inspection],
        rows: Sequence[int] | None = None,
    ) -> PofHistory:
        least = _RELEVANT_SHARE * self._target(zone)
        return growth.history(self._end(zone), inspections, least, rows)

    def _model(self, block: Block, zone: ZoneSettings) -> tuple[SurfaceCracks, RandomGrowth]:
        settings, curve = _settings(zone), zone.fatigue.sn_curve()
        surface = self.loading.at(block, curve).ranges
        membrane = self.loading.at(replace(block, surface=block.membrane), curve).ranges
        ranges, share = _split(surface, membrane)
        critical = settings.critical_depth_ratio * block.thickness
        if settings.critical_depth_mm:
            critical = np.minimum(settings.critical_depth_mm, block.thickness)
        length = zone.fatigue.attachment_length_mm or inf
        cracks = SurfaceCracks(
            ScaledRanges(ranges, block.scf),
            settings.paris_law(curve.name),
            block.thickness,
            share,
            critical,
            length if settings.toe_magnification else None,
            settings.geometry_factor,
        )
        initial = (settings.initial_depth(), settings.initial_aspect)
        uncertainty = zone.fatigue.model_uncertainty()
        return cracks, RandomGrowth(cracks, self._years, *initial, uncertainty)

    @property
    def _years(self) -> float:
        if not self.loading.years:
            cause = "crack growth needs the time that the loading covers"
            raise InputError(cause, place="growth", remedy="Give years in [loading]")
        return self.loading.years

    def _end(self, zone: ZoneSettings) -> float:
        years = self._years
        return _settings(zone).service_years or years

    def _target(self, zone: ZoneSettings) -> float:
        return _settings(zone).target_pof or zone.fatigue.target(self.risk)


def _settings(zone: ZoneSettings) -> GrowthSection:
    assert zone.growth is not None
    return zone.growth


@dataclass(frozen=True, eq=False)
class _EitherRanges:
    takes_first: np.ndarray
    first: StressRanges
    second: StressRanges

    def __len__(self) -> int:
        return len(self.first)

    def moment(self, slope: float, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
        first, second = (part.moment(slope, lower, upper) for part in (self.first, self.second))
        return np.where(self.takes_first[:, None], first, second)


def _split(surface: StressRanges, membrane: StressRanges) -> tuple[StressRanges, np.ndarray]:
    """The ranges that drive the crack, and their membrane share, from the cubic means."""
    zero = np.zeros((len(surface), 1))
    outer, middle = (np.cbrt(r.moment(3, zero, zero + inf)[:, 0]) for r in (surface, membrane))
    cancelled = outer < _CANCELLED * middle
    share = np.divide(middle, outer, out=np.ones(len(outer)), where=(outer > 0) & ~cancelled)
    return (_EitherRanges(cancelled, membrane, surface) if cancelled.any() else surface), share
