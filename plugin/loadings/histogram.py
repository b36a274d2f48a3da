"""[loading] of kind "histogram": blocks of load, an exceedance curve, or a named distribution."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables import Table, read_table
from weldtoe.loadings.case_ranges import Names, Range, known_cases, range_between
from weldtoe.loadings.loading import (
    BlockRanges,
    CasePoints,
    Loading,
    LoadingSection,
    Years,
    reference_range,
)
from weldtoe.pipeline.block import Block
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.loads.counted import CountedRanges
from weldtoe.reliability.loads.distributions import distributed_ranges
from weldtoe.reliability.loads.exceedance import ExceedanceCurve
from weldtoe.reliability.loads.ranges import ProportionalRanges, StressRanges
from weldtoe.study.section import Positive, Section, StudyPath

STRESS_RANGE_NAMES = ("stress_range_mpa", "stress range", "range", "Δσ", "ΔS")
CYCLE_NAMES = ("cycles", "number of cycles", "count", "n")
_MOMENT_NAMES = ("moment range", "bending moment range", "moment", "bending moment")
_KNM_PER_M3_IN_MPA = 1e-3
_BLOCK_VALUES, _LARGEST_BLOCK = 1_000_000, 10_000

Cycles = Annotated[float, Field(gt=0, le=1e13)]


class BlockSection(Section):
    """So many cycles of one range."""

    factor: Annotated[float, Field(ge=0, le=1e9)] = 1.0
    """Its multiple of `range`."""
    cycles: Cycles
    """Its cycles in the assessed life."""
    range: Range | None = None
    """Its own cases, instead of the loading's."""


class DistributionSection(Section):
    """A distribution of ranges, as in Ayyub et al. (2002). The parameters are multiples of
    `range`, or nominal stresses in MPa where `reference_mpa` is given."""

    name: Literal["weibull", "exponential", "rayleigh", "shifted-exponential", "lognormal", "beta"]
    """`weibull` takes scale and shape, `exponential` mean, `rayleigh` rms, `shifted-exponential`
    lower and mean, `lognormal` mean and std, and `beta` upper, mean and std."""
    cycles: Cycles
    """The cycles of the assessed life."""
    scale: Positive | None = None
    """The Weibull scale."""
    shape: Annotated[float, Field(ge=0.3, le=10)] | None = None
    """The Weibull shape."""
    mean: Positive | None = None
    """The mean range."""
    std: Positive | None = None
    """The standard deviation of the ranges."""
    rms: Positive | None = None
    """The root of the mean square range."""
    lower: Positive | None = None
    """The smallest range."""
    upper: Positive | None = None
    """The largest range."""

    @model_validator(mode="after")
    def _has_its_parameters(self) -> Self:
        self.ranges()
        return self

    def ranges(self) -> StressRanges:
        return distributed_ranges(**self.model_dump(exclude_none=True))


class HistogramSection(LoadingSection):
    """Ranges whose cycles are known. `stress_range_mpa` is that of the highest block, or for a
    distribution the range that one cycle in a hundred exceeds."""

    kind: Literal["histogram"]
    """The kind of loading."""
    range: Range | None = None
    """One case, or two whose difference is taken. Every range is a multiple of theirs."""
    blocks: tuple[BlockSection, ...] = ()
    """The blocks, such as `[{ factor = 0.5, cycles = 1e6 }]`."""
    file: StudyPath | None = None
    """Instead: a table with a column `cycles`, and a column `factor`, `stress_range_mpa` or
    `moment`."""
    distribution: DistributionSection | None = None
    """Instead: a named distribution."""
    cumulative: bool = False
    """Whether the file is an exceedance curve: so many cycles reach each range or exceed it."""
    reference_mpa: Positive | None = None
    """For nominal stress ranges: the nominal stress range in the cases of `range`."""
    reference_knm: Positive | None = None
    """For bending moments: the range of the moment in the cases of `range`."""
    section_modulus_m3: Positive | None = None
    """For bending moments, with `reference_mpa` instead: it turns them into nominal stress."""
    moment_columns: Names | None = None
    """The columns whose magnitudes add up to the moment's range, such as hogging, sagging and
    whipping. They are in kNm unless their headings say otherwise."""
    years: Years | None = None
    """The time that the cycles cover. It gives the column `life_years`."""

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if sum(map(bool, (self.blocks, self.file, self.distribution))) != 1:
            remedy = "Give one of blocks, file and distribution"
            raise InputError("the histogram needs its cycles", remedy=remedy)
        if not (self.range or (self.blocks and all(block.range for block in self.blocks))):
            raise InputError("this key is missing", None, "range", "Name its one or two cases")
        of_file = ["cumulative", "reference_knm", "section_modulus_m3", "moment_columns"]
        for key in [] if self.file else of_file + ["reference_mpa"] * bool(self.blocks):
            if getattr(self, key):
                raise InputError("this key goes with file", None, key, "Remove it")
        if self.reference_knm and (self.reference_mpa or self.section_modulus_m3):
            remedy = "Give it alone, or reference_mpa with section_modulus_m3"
            raise InputError("there are two references", None, "reference_knm", remedy)
        if self.section_modulus_m3 and not self.reference_mpa:
            remedy = "Give the nominal stress range in the cases of range"
            raise InputError("this key is missing", None, "reference_mpa", remedy)
        return self

    def prepare(self, cases: CasePoints) -> Loading:
        ranges = [block.range or self.range or () for block in self.blocks] or [self.range or ()]
        names = known_cases((name for each in ranges for name in each), cases, "loading.range")
        if len(set(ranges)) == 1:
            return _Multiples(names, *self._multiples(), self.years)
        size = min(_BLOCK_VALUES // len(ranges) + 1, _LARGEST_BLOCK)
        return _OwnCases(names, ranges, self.blocks, self.years, size)

    def _multiples(self) -> tuple[StressRanges, float]:
        """The multiples of `range`, and the one that is reported."""
        if self.distribution:
            load = ProportionalRanges(
                self.distribution.ranges(), np.array([1 / (self.reference_mpa or 1)])
            )
            return load, float(reference_range(load)[0])
        if self.file:
            table = read_table(self.file)
            factors = self._factors(table)
            return ranges_of(table, factors, self.cumulative), float(factors.max())
        factors, cycles = np.array([(block.factor, block.cycles) for block in self.blocks]).T
        return CountedRanges(factors, cycles), float(factors.max())

    def _factors(self, table: Table) -> np.ndarray:
        """Each row's multiple of `range`."""
        if self.reference_knm or self.section_modulus_m3:
            columns = self.moment_columns or [table.position(*_MOMENT_NAMES)]
            moments = sum(np.abs(table.numbers(each, quantity="moment")) for each in columns)
            modulus = (self.section_modulus_m3 or 0) / _KNM_PER_M3_IN_MPA
            return np.asarray(moments / (self.reference_knm or (self.reference_mpa or 0) * modulus))
        if self.moment_columns or table.has(*_MOMENT_NAMES):
            remedy = "Give reference_knm, or reference_mpa and section_modulus_m3"
            raise InputError("the moment in the cases is not given", None, "loading", remedy)
        if self.reference_mpa:
            return not_negative(table, STRESS_RANGE_NAMES, "stress") / self.reference_mpa
        if table.has(*STRESS_RANGE_NAMES) and not table.has("factor"):
            remedy = "Give the nominal stress range in the cases of range"
            raise InputError("this key is missing", None, "loading.reference_mpa", remedy)
        return not_negative(table, ("factor", "load factor"), None)


def not_negative(table: Table, names: tuple[str, ...], quantity: str | None) -> np.ndarray:
    column = table.position(*names)
    values = table.numbers(column, quantity=quantity)
    if (values < 0).any():
        raise table.error(int(values.argmin()), column, "is negative", "Give 0 or more")
    return values


def ranges_of(table: Table, ranges: np.ndarray, cumulative: bool) -> StressRanges:
    """These ranges with the table's cycles, as blocks or as an exceedance curve."""
    cycles = not_negative(table, CYCLE_NAMES, "cycles")
    if not (ranges * cycles).any():
        raise InputError("there are no cycles", table.path, remedy="Give a range and its cycles")
    try:
        return ExceedanceCurve(ranges, cycles) if cumulative else CountedRanges(ranges, cycles)
    except ValueError as error:
        raise InputError(str(error), table.path, remedy="Check the rows") from None


@dataclass(eq=False)
class _Multiples(Loading):
    cases: tuple[str, ...]
    multiples: StressRanges
    reported: float
    years: float | None
    block_size: int = _LARGEST_BLOCK
    warnings: tuple[str, ...] = ()

    def at(self, block: Block, curve: SNCurve) -> BlockRanges:
        unit = range_between(block, self.cases)
        return BlockRanges(self.reported * unit, ProportionalRanges(self.multiples, unit))


@dataclass(eq=False)
class _OwnCases(Loading):
    cases: tuple[str, ...]
    ranges: list[tuple[str, ...]]
    blocks: tuple[BlockSection, ...]
    years: float | None
    block_size: int
    warnings: tuple[str, ...] = ()

    def at(self, block: Block, curve: SNCurve) -> BlockRanges:
        factors, cycles = np.array([(each.factor, each.cycles) for each in self.blocks]).T
        ranges = factors * np.column_stack([range_between(block, each) for each in self.ranges])
        first = len(cycles) * np.arange(len(block) + 1)
        counted = CountedRanges(ranges, np.tile(cycles, len(block)), first)
        return BlockRanges(counted.largest, counted)
