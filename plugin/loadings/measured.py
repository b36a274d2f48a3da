"""Stress that is known without a mesh: a measured series, or a histogram of ranges."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.tables import Table, read_table
from weldtoe.loadings.histogram import CYCLE_NAMES, STRESS_RANGE_NAMES, not_negative, ranges_of
from weldtoe.loadings.history import TIME_NAMES, times_of
from weldtoe.reliability.loads.counted import CountedRanges
from weldtoe.reliability.loads.rainflow import Residue, count_rainflow
from weldtoe.reliability.loads.ranges import StressRanges


@dataclass(frozen=True, eq=False)
class Measured:
    """One pass of a file's ranges in MPa.

    Attributes:
        seconds: the duration of a series with a time column.
        counted: for a series, the columns of its table of cycles.
    """

    ranges: StressRanges
    largest: float
    seconds: float | None = None
    counted: dict[str, np.ndarray] | None = None


def read_measured(path: Path, column: str | None, residue: Residue, cumulative: bool) -> Measured:
    """A table with a column of cycles or of ranges is a histogram. Any other is a series."""
    table = read_table(path)
    if cumulative or table.has(*CYCLE_NAMES[:-1], *STRESS_RANGE_NAMES):
        stress = not_negative(table, (column,) if column else STRESS_RANGE_NAMES, "stress")
        return Measured(ranges_of(table, stress, cumulative), float(stress.max()))
    time = table.position(*TIME_NAMES) if table.has(*TIME_NAMES) else None
    if not table.headers and table.column_count > 1:
        time = 0
    series = table.numbers(_stress_column(table, column, time), quantity="stress")
    cycles = count_rainflow(series, residue)
    if not len(cycles.ranges):
        raise InputError("the stress never changes", path, remedy="Give a series that has cycles")
    times = None if time is None else times_of(table, time)
    counts = cycles.counts.astype(float)
    return Measured(
        CountedRanges(cycles.ranges, counts),
        float(cycles.ranges.max()),
        None if times is None else float(times[-1] - times[0]),
        {"stress_range_mpa": cycles.ranges, "mean_mpa": cycles.means(series), "cycles": counts},
    )


def _stress_column(table: Table, column: str | None, time: int | None) -> int:
    if column:
        is_number = column.isdecimal() and int(column) > 0 and not table.has(column)
        return table.position(int(column) - 1 if is_number else column)
    others = [each for each in range(table.column_count) if each != time]
    if len(others) == 1:
        return others[0]
    if table.has("stress") or not others:
        return table.position("stress")
    names = [table.headers[each].text if table.headers else str(each + 1) for each in others]
    remedy = f"Name it with --column. {suggest('', names)}"
    raise InputError("it is not clear which column is the stress", table.path, "header", remedy)
