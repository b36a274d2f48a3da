"""Scatter diagrams: how often each sea state occurs."""

import re
from dataclasses import dataclass
from importlib.resources import as_file, files
from pathlib import Path

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables import Table, read_table
from weldtoe.adapters.tables.header import fold
from weldtoe.reliability.loads.waves import Period

BUILT_IN = {"iacs-rec34-rev1": 1.0, "iacs-rec34-rev2": 1.5, "dnv-world-wide": 1.0}
"""Each with the γ of the spectrum that goes with it."""

_PERIODS: dict[Period, tuple[str, ...]] = {
    "tz": ("tz", "t02", "tm02", "t2", "zero crossing period", "zero up-crossing period"),
    "tp": ("tp", "peak period"),
    "t01": ("t01", "tm01", "t1"),
    "te": ("te", "t0m1", "tm-10", "energy period"),
}
_HEIGHTS = ("hs", "hm0", "significant wave height", "wave height")
_SHARES = ("probability", "p", "prob", "occurrence", "occurrences", "count", "frequency", "weight")
_HEIGHT_LIMITS, _PERIOD_LIMITS = (0.0, 40.0), (0.5, 50.0)
_MOST_SEAS = 5000


@dataclass(frozen=True, eq=False)
class Scatter:
    """(s,) sea states: `hs` in m, `periods` of the kind `period` in s, and shares that sum to 1."""

    hs: np.ndarray
    periods: np.ndarray
    period: Period
    probability: np.ndarray
    warnings: tuple[str, ...]


def read_scatter(source: str | Path, period: Period | None) -> Scatter:
    """From a built-in name or a file. `period` is for a file that does not say which it has."""
    if isinstance(source, str):
        with as_file(files("weldtoe.loadings") / f"{source}.csv") as path:
            return read_scatter(path, period)
    table = read_table(source)
    is_list = table.has(*_SHARES) or any(h.name[:1].isalpha() for h in table.headers[1:-1])
    hs, periods, stated, counts = _rows(table) if is_list else _matrix(table)
    kind = stated or period
    if kind is None:
        remedy = 'Name it Tz, Tp, T01 or Te in the heading, or give period = "tz" in [loading]'
        raise InputError("it does not say which wave period it has", source, "header", remedy)
    if period not in (None, kind):
        raise InputError(
            f"the scatter diagram has {kind}", None, "loading.period", "Remove this key"
        )
    if (counts < 0).any() or not counts.any():
        remedy = "Give each sea state's probability or count"
        raise InputError("a probability is negative, or all are zero", source, remedy=remedy)
    occurs = counts > 0
    hs, periods, total = hs[occurs], periods[occurs], counts.sum()
    for name, values, (least, most) in (
        ("wave height", hs, _HEIGHT_LIMITS),
        ("period", periods, _PERIOD_LIMITS),
    ):
        if (wrong := values[(values < least) | (values > most)]).size:
            remedy = f"It must lie between {least:g} and {most:g}, in m or s"
            raise InputError(f"a {name} of {wrong[0]:g} is not allowed", source, remedy=remedy)
    if len(hs) > _MOST_SEAS:
        remedy = f"Sort them into at most {_MOST_SEAS:,} classes"
        raise InputError(f"there are {len(hs):,} sea states", source, remedy=remedy)
    scaled = f"The probabilities in {source.name} add up to {total:.3g}, and are scaled to 1."
    warnings = (scaled,) if total < 2 and abs(total - 1) > 0.01 else ()
    return Scatter(hs, periods, kind, counts[occurs] / total, warnings)


def _rows(table: Table) -> tuple[np.ndarray, np.ndarray, Period | None, np.ndarray]:
    kind = next((kind for kind, names in _PERIODS.items() if table.has(*names)), None)
    names = _PERIODS[kind] if kind else ("tz", "period", "wave period", "t")
    hs = table.numbers(*_HEIGHTS, quantity="length", unit="m")
    return hs, table.numbers(*names, quantity="time"), kind, table.numbers(*_SHARES)


def _matrix(table: Table) -> tuple[np.ndarray, np.ndarray, Period | None, np.ndarray]:
    matrix = table.matrix()
    words = re.findall(r"[a-z][a-z0-9]*", matrix.corner.casefold())
    if {"ft", "feet", "cm", "mm"} & set(words):
        raise InputError("a matrix has its wave heights in m", table.path, "header", "Convert them")
    kinds = {fold(name): kind for kind, names in _PERIODS.items() for name in names}
    named = [word for word in words if word in kinds or word in _HEIGHTS]
    stated = next((kinds[word] for word in named if word in kinds), None)
    rows, columns = (
        grid.ravel() for grid in np.meshgrid(matrix.rows, matrix.columns, indexing="ij")
    )
    # "Tz / Hs" names the rows first. A period alone may head either, and Hs down is the custom.
    if len(named) > 1 and named[0] in kinds:
        rows, columns = columns, rows
    return rows, columns, stated, np.nan_to_num(matrix.values).ravel()
