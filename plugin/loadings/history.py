"""[loading] of kind "history": load factors in time, or the steps of a transient run."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.tables import Table, read_table
from weldtoe.loadings.case_ranges import Names, matching_cases, range_between
from weldtoe.loadings.loading import (
    TIME_AT_SEA,
    BlockRanges,
    CasePoints,
    Loading,
    LoadingSection,
    Years,
)
from weldtoe.pipeline.block import Block
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.loads.counted import CountedRanges
from weldtoe.reliability.loads.ranges import ProportionalRanges
from weldtoe.reliability.loads.weibull import SECONDS_PER_YEAR
from weldtoe.study.section import Fraction, StudyPath

TIME_NAMES = ("time", "t", "seconds", "timestamp", "sample", "step")
# Hot spots times samples. It bounds the memory, at about 200 bytes each.
_BLOCK_SAMPLES = 1_500_000
_LARGEST_BLOCK = 5000


class HistorySection(LoadingSection):
    """A stress history, counted by rainflow. `stress_range_mpa` is its largest range."""

    kind: Literal["history"]
    """The kind of loading."""
    file: StudyPath | None = None
    """A table with a time column, then one column of factors for each case, by name. Without it,
    the cases that have `time` in `at` are the history, in the order of their times."""
    cases: Names | None = None
    """Without `file`: which of those cases. `*` matches any text."""
    repeats: Annotated[float, Field(gt=0, le=1e13)] | None = None
    """How often the history occurs in the assessed life. Without it, as often as fills `years` ×
    `time_at_sea`, or else once."""
    residue: Literal["half", "closed"] = "half"
    """`half` counts the ranges that close no cycle as half cycles, as ASTM E1049 does. `closed`
    joins the end of the history to its start, as when it is repeated without a break."""
    years: Years | None = None
    """The assessed life. It gives the column `life_years`."""
    time_at_sea: Fraction | None = None
    """The share of those years spent at sea, where `repeats` is derived. The default is 0.85."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.file and self.cases:
            raise InputError("the file names its own cases", None, "cases", "Remove this key")
        if self.time_at_sea and (self.repeats or not self.years):
            remedy = "Give years without repeats, or remove this key"
            raise InputError("it is used only to derive repeats", None, "time_at_sea", remedy)
        return self

    def prepare(self, cases: CasePoints) -> Loading:
        factors = None
        if self.file:
            table = read_table(self.file)
            names, factors, time = _factors(table, cases, self.file)
            times = None if time is None else times_of(table, time)
        else:
            names, times = _steps(matching_cases(self.cases, cases, "loading.cases"))
        repeats, warnings = self.repeats, []
        if repeats is None and self.years:
            if times is None:
                raise InputError(
                    "no column gives the time as a number", self.file, remedy="Add one, or repeats"
                )
            seconds = SECONDS_PER_YEAR * self.years * (self.time_at_sea or TIME_AT_SEA)
            repeats = seconds / (times[-1] - times[0])
        elif repeats is None:
            warnings.append("The history is counted once, as neither repeats nor years is given.")
        repeats = repeats or 1.0
        if factors is not None and len(names) == 1:
            load = _counted(factors, self.residue, repeats)
            return _OneCaseHistory(names, load, self.years, tuple(warnings))
        samples = len(names) if factors is None else factors.shape[1]
        size = min(_BLOCK_SAMPLES // samples + 1, _LARGEST_BLOCK)
        return _HistoryLoading(
            names, factors, repeats, self.residue, self.years, size, tuple(warnings)
        )


def times_of(table: Table, column: int) -> np.ndarray | None:
    """A time column in s, which must never go back. None if it holds dates or clock times."""
    if all(re.search(r"\d:\d|\d[-/]\d+[-/]\d", text) for text in table.text(column)):
        return None
    times = table.numbers(column, quantity="time")
    if (back := np.diff(times) < 0).any():
        cause = "is earlier than the time before it"
        raise table.error(int(back.argmax()) + 1, column, cause, "Sort the rows by time")
    if times[-1] == times[0]:
        raise InputError("no time passes", table.path, remedy="Give two or more different times")
    return times


def _factors(
    table: Table, cases: CasePoints, path: Path
) -> tuple[tuple[str, ...], np.ndarray, int | None]:
    """The cases, their (cases, samples) factors, and the position of the time column."""
    if not table.headers or len(table) < 2:
        remedy = "Give a header with time and the cases' names, and two or more rows"
        raise InputError("this is no history", path, remedy=remedy)
    columns: dict[str, int] = {}
    time = None
    for column, header in enumerate(table.headers):
        name = max(cases, key=header.closeness)
        if header.closeness(name):
            if name in columns:
                cause = f"columns {columns[name] + 1} and {column + 1} could each be '{name}'"
                raise InputError(cause, path, "header", "Rename or remove one")
            columns[name] = column
        elif time is None and (
            any(map(header.closeness, TIME_NAMES)) or not (column or table.has(*TIME_NAMES))
        ):
            time = column
        elif not table.is_remark(column):
            remedy = suggest(header.text, ["time", *cases])
            raise InputError(f"'{header.text}' is no case of the study", path, "header", remedy)
    if not columns:
        raise InputError("no column is a case", path, "header", suggest("", cases))
    factors = [table.numbers(column) for column in columns.values()]
    if not np.ptp(factors, axis=1).any():
        raise InputError("no factor ever changes", path, remedy="Give a history that has cycles")
    return tuple(columns), np.array(factors), time


def _steps(cases: CasePoints) -> tuple[tuple[str, ...], np.ndarray]:
    names = sorted(
        (name for name in cases if "time" in cases[name]), key=lambda n: cases[n]["time"]
    )
    times = np.array([cases[name]["time"] for name in names])
    if len(names) < 2:
        remedy = 'Give file, or steps_as = "time" in a [[case_series]]'
        raise InputError("there is no history", None, "loading", remedy)
    if (same := np.flatnonzero(np.diff(times) == 0)).size:
        cause = f"cases '{names[same[0]]}' and '{names[same[0] + 1]}' have the same time"
        raise InputError(cause, None, "loading", "Choose one run with the key cases")
    return tuple(names), times


def _counted(
    series: np.ndarray, residue: Literal["half", "closed"], repeats: float
) -> CountedRanges:
    from weldtoe.reliability.loads.rainflow import count_rainflow

    cycles = count_rainflow(series, residue)
    return CountedRanges(cycles.ranges, repeats * cycles.counts.astype(float), cycles.first)


def _refuse_complex(stresses: np.ndarray) -> None:
    if np.iscomplexobj(stresses):
        cause = "a complex case is an amplitude, and has no place in a history"
        raise InputError(cause, None, "loading", "Use static or transient cases")


@dataclass(eq=False)
class _OneCaseHistory(Loading):
    """Every hot spot sees a multiple of the same cycles, so they are counted once."""

    cases: tuple[str, ...]
    load: CountedRanges
    years: float | None
    warnings: tuple[str, ...]
    block_size: int = _LARGEST_BLOCK

    def at(self, block: Block, curve: SNCurve) -> BlockRanges:
        _refuse_complex(block.surface[self.cases[0]])
        unit = range_between(block, self.cases)
        return BlockRanges(unit * self.load.largest, ProportionalRanges(self.load, unit))


@dataclass(eq=False)
class _HistoryLoading(Loading):
    cases: tuple[str, ...]
    factors: np.ndarray | None
    repeats: float
    residue: Literal["half", "closed"]
    years: float | None
    block_size: int
    warnings: tuple[str, ...]

    def at(self, block: Block, curve: SNCurve) -> BlockRanges:
        from weldtoe.reliability.loads.directions import combine, worst_direction

        stresses = np.stack([block.surface[name] for name in self.cases], axis=2)
        _refuse_complex(stresses)
        history = stresses if self.factors is None else stresses @ self.factors
        factor = block.scf * curve.thickness_factor(block.thickness)
        weights = worst_direction(history, block.alpha, curve, factor, self.residue)
        counted = _counted(combine(history, weights), self.residue, self.repeats)
        return BlockRanges(counted.largest, counted)
