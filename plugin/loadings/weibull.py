"""[loading] of kind "weibull": a long-term Weibull distribution through one known range."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from weldtoe.adapters.errors import InputError
from weldtoe.loadings.case_ranges import Range, known_cases, range_between
from weldtoe.loadings.loading import (
    TIME_AT_SEA,
    BlockRanges,
    CasePoints,
    Loading,
    LoadingSection,
    Years,
)
from weldtoe.loadings.shares import whole_shares
from weldtoe.pipeline.block import Block
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.loads.ranges import StressRanges
from weldtoe.reliability.loads.weibull import (
    WeibullRanges,
    cycles_from_length,
    shape_from_length,
    weibull_scale,
)
from weldtoe.study.section import Fraction, Probability, Section

Shape = Annotated[float, Field(ge=0.3, le=10)]


class ConditionSection(Section):
    """A loading condition of the ship, such as full load or ballast."""

    name: str = ""
    """Its name in the report."""
    range: Range
    """Its one or two cases, as for the loading."""
    fraction: Fraction
    """Its share of the cycles. The shares add up to 1."""
    shape: Shape | None = None
    """Its own Weibull shape."""
    exceedance: Probability | None = None
    """Its own probability of exceedance."""


class WeibullSection(LoadingSection):
    """Stress ranges that follow a Weibull distribution over the life."""

    kind: Literal["weibull"]
    """The kind of loading."""
    range: Range | None = None
    """Two cases, whose difference is the range, or one. One real case is itself the range; a
    complex case is an amplitude, and its range is twice that."""
    conditions: tuple[ConditionSection, ...] = ()
    """Instead of `range`: several loading conditions. `stress_range_mpa` is the largest of their
    ranges."""
    exceedance: Probability = 1e-2
    """The share of the cycles that exceed that range."""
    shape: Shape | None = None
    """The Weibull shape. Without it, 2.21 − 0.54 log10(`ship_length_m`)."""
    cycles: Annotated[float, Field(ge=1, le=1e13)] | None = None
    """The cycles of the assessed life. Without it, 1 / (4 log10(`ship_length_m`)) a second for
    `years` × `time_at_sea`."""
    ship_length_m: Annotated[float, Field(ge=10, le=600)] | None = None
    """The rule length."""
    years: Years | None = None
    """The assessed life. It gives the column `life_years`."""
    time_at_sea: Fraction | None = None
    """The share of those years spent at sea, where the cycles are derived. The default is 0.85."""

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.range is None) == (not self.conditions):
            raise InputError(
                "the loading needs its cases", remedy="Give one of range and conditions"
            )
        conditions = self._conditions()
        whole_shares([condition.fraction for condition in conditions], "conditions")
        if not (self.shape or self.ship_length_m or all(each.shape for each in conditions)):
            raise InputError("this key is missing", None, "shape", "Give it, or ship_length_m")
        if not (self.cycles or (self.ship_length_m and self.years)):
            remedy = "Give it, or ship_length_m and years"
            raise InputError("this key is missing", None, "cycles", remedy)
        return self

    def prepare(self, cases: CasePoints) -> Loading:
        conditions = self._conditions()
        place = "loading.conditions" if self.conditions else "loading.range"
        names = known_cases((name for each in conditions for name in each.range), cases, place)
        length, at_sea = self.ship_length_m or 0, self.time_at_sea or TIME_AT_SEA
        cycles = self.cycles or cycles_from_length(length, self.years or 0, at_sea)
        shares = whole_shares([each.fraction for each in conditions], "conditions")
        resolved = tuple(
            _Condition(
                each.name,
                each.range,
                each.shape or self.shape or shape_from_length(length),
                each.exceedance or self.exceedance,
                cycles * float(share),
            )
            for each, share in zip(conditions, shares, strict=True)
        )
        unused = "time_at_sea is not applied to cycles that are given directly."
        warnings = (unused,) if self.cycles and self.time_at_sea else ()
        return _WeibullLoading(resolved, names, self.years, warnings)

    def _conditions(self) -> tuple[ConditionSection, ...]:
        return (ConditionSection(range=self.range, fraction=1),) if self.range else self.conditions


@dataclass(frozen=True)
class _Condition:
    name: str
    cases: tuple[str, ...]
    shape: float
    exceedance: float
    cycles: float

    def scale(self, stress_range: np.ndarray) -> np.ndarray:
        return np.asarray(weibull_scale(stress_range, self.exceedance, self.shape))


@dataclass(eq=False)
class _WeibullLoading(Loading):
    conditions: tuple[_Condition, ...]
    cases: tuple[str, ...]
    years: float | None
    warnings: tuple[str, ...]
    block_size: int = 100_000

    def at(self, block: Block, curve: SNCurve) -> BlockRanges:
        ranges = [range_between(block, each.cases) for each in self.conditions]
        scales = [each.scale(s) for each, s in zip(self.conditions, ranges, strict=True)]
        shapes, cycles = np.array([(each.shape, each.cycles) for each in self.conditions]).T
        if len(scales) == 1:
            return BlockRanges(ranges[0], WeibullRanges(scales[0], shapes[0], cycles[0]))
        mixture = WeibullRanges(np.stack(scales, axis=1), shapes, cycles)
        return BlockRanges(np.max(ranges, axis=0), mixture)

    def columns(self, ranges: StressRanges, curve: SNCurve) -> dict[str, np.ndarray]:
        """None: the study gives the cycles and the shape."""
        return {}

    def describe(self, block: Block, curve: SNCurve) -> list[dict[str, Any]]:
        described: list[dict[str, Any]] = [{"conditions": []} for _ in range(len(block))]
        for each in self.conditions:
            for spot, stress_range in zip(described, range_between(block, each.cases), strict=True):
                spot["conditions"].append(
                    {
                        "name": each.name or " - ".join(each.cases),
                        "stress_range_mpa": float(stress_range),
                        "exceedance": each.exceedance,
                        "scale_mpa": float(each.scale(stress_range)),
                        "shape": each.shape,
                        "cycles": each.cycles,
                    }
                )
        return described
