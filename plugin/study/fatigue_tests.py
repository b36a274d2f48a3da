"""The table of fatigue tests that `weldtoe fit` reads."""

import re
from os import PathLike

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables import Table, read_table
from weldtoe.adapters.tables.header import fold
from weldtoe.adapters.tables.truth import meanings
from weldtoe.reliability.fitting.specimens import (
    CYCLE_LIMITS,
    MOST_TESTS,
    STRESS_LIMITS,
    FatigueTests,
)

_RANGES = (
    *("stress_range_mpa", "stress range", "nominal stress range", "hot spot stress range", "range"),
    *("Δσ", "ΔS", "delta sigma", "delta S", "dS", "Sr"),
)
_AMPLITUDES = ("stress amplitude", "amplitude", "alternating stress", "Sa", "σa", "sigma a")
_STRESSES = ("stress", "nominal stress", "stress level", "S", "σ", "sigma")
_CYCLES = (
    *("cycles", "cycles to failure", "number of cycles", "no of cycles", "life", "fatigue life"),
    *("endurance", "N", "Nf", "n cycles"),
)
_OUTCOMES = (
    *("runout", "runouts", "is runout", "RO", "censored", "censoring", "censoring indicator"),
    *("suspended", "survived", "unbroken", "failed", "failure", "fracture", "fractured", "broken"),
)
_HINTS_AT_OUTCOME = re.compile("runout|cens|fail|status|event|outcome|broke|surviv")
_LEAST_STOPPED_TOGETHER, _EARLIEST_STOP = 3, 1e6


def read_tests(path: str | PathLike[str]) -> tuple[FatigueTests, list[str]]:
    """The tests in a table, and what had to be assumed about them."""
    table, warnings = read_table(path), []
    if not 0 < len(table) <= MOST_TESTS:
        cause = f"the table has {len(table)} tests"
        raise InputError(cause, path, remedy=f"Give from 1 to {MOST_TESTS}")
    stress_column = _position(table, (*_RANGES, *_AMPLITUDES, *_STRESSES))
    cycle_column = _position(table, _CYCLES)
    stress = table.numbers(stress_column, quantity="stress")
    cycles = table.numbers(cycle_column, quantity="cycles")
    heading = table.headers[stress_column].text
    if not table.has(*_RANGES):
        is_amplitude = table.has(*_AMPLITUDES)
        stress = 2 * stress if is_amplitude else stress
        taken = "an amplitude, and doubled" if is_amplitude else "a range, peak to peak"
        warnings.append(f"The column '{heading}' is taken as {taken}.")
    _check(table, stress_column, stress, STRESS_LIMITS, "a stress range", " MPa")
    _check(table, cycle_column, cycles, CYCLE_LIMITS, "a life", " cycles")
    if np.median(cycles) < 1e4:
        warnings.append(
            "The lives are very short. If they are in thousands, say so in the heading."
        )

    runout = _runouts(table, {stress_column, cycle_column})
    if runout is None:
        runout = cycles == cycles.max()
        if runout.sum() < _LEAST_STOPPED_TOGETHER or cycles.max() < _EARLIEST_STOP:
            runout[:] = False
        taken = "every test is taken as a failure"
        if runout.any():
            taken = f"the {runout.sum()} tests at exactly {cycles.max():g} cycles are taken as such"
        warnings.append(f"No column marks the run-outs, so {taken}.")
    return FatigueTests(stress, cycles, runout), warnings


def _position(table: Table, names: tuple[str, ...]) -> int:
    """The column of any of the names. The error for none names the first alone."""
    return table.position(*names) if table.has(*names) else table.position(names[0])


def _check(
    table: Table, column: int, values: np.ndarray, limits: tuple[float, float], what: str, unit: str
) -> None:
    least, most = limits
    if (wrong := (values < least) | (values > most)).any():
        cause = f"is not {what} from {least:g} to {most:g}{unit}"
        raise table.error(int(wrong.argmax()), column, cause, "Check it, and the heading's unit")


def _runouts(table: Table, taken: set[int]) -> np.ndarray | None:
    """From the column that is named for them, or else from one that has the words."""
    others = [column for column in range(table.column_count) if column not in taken]
    if table.has(*_OUTCOMES):
        column = table.position(*_OUTCOMES)
        means_failure = meanings(table.headers[column].name)["failed"]
        marked = table.booleans(column, allow_blanks=not means_failure)
        return ~marked if means_failure else marked
    words = meanings("status")
    for column in others:
        cells = [fold(cell) for cell in table.text(column, allow_blanks=True)]
        if any(cell in words or "runout" in cell for cell in cells):
            only_runouts_are_marked = all(words.get(cell, True) for cell in cells)
            return table.booleans(column, allow_blanks=only_runouts_are_marked)
    for header in (table.headers[column] for column in others):
        if _HINTS_AT_OUTCOME.search(fold(header.text)):
            raise InputError(
                "it is not clear which tests this column marks as run-outs",
                table.path,
                f"column '{header.text}'",
                "Name it runout, with 1 for a run-out and 0 for a failure; or remove it",
            )
    return None
