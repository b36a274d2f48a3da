"""Stress transfer functions: from complex FE cases, or from unit cases times load RAOs."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.tables import Table, read_table
from weldtoe.hotspot.effective import effective_range
from weldtoe.loadings.loading import CasePoints
from weldtoe.pipeline.block import Block

KNOT = 1852 / 3600
_HEADINGS = ("heading", "wave heading", "direction", "beta")
_OMEGAS = ("omega", "ω", "frequency", "wave frequency")
_PERIODS = ("period", "wave period")
_PARTS = {
    "real": ("real", "re"),
    "imag": ("imag", "im", "imaginary"),
    "amplitude": ("amplitude", "amp", "abs"),
    "phase": ("phase",),
}
_HIGHEST_OMEGA = 100.0


@dataclass(frozen=True, eq=False)
class Waves:
    """w regular waves of unit amplitude, and the stress in each.

    Attributes:
        heading: (w,) in degrees, from 0 to below 360.
        omega: (w,) the wave frequency in rad/s.
        speed: (w,) the ship's, in m/s; NaN where it is not stated.
        cases: one for each wave, or the unit cases of `raos`.
        raos: (w, cases) the complex factor on each unit case.
        source: the table of RAOs.
    """

    heading: np.ndarray
    omega: np.ndarray
    speed: np.ndarray
    cases: tuple[str, ...]
    raos: np.ndarray | None = None
    source: Path | None = None

    def __post_init__(self) -> None:
        if (wrong := self.omega[(self.omega < 0) | (self.omega > _HIGHEST_OMEGA)]).size:
            remedy = f"Give wave frequencies in rad/s, from 0 to {_HIGHEST_OMEGA:g}"
            raise self.error(f"an omega of {wrong[0]:g} is not allowed", remedy)

    def error(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, self.source, None if self.source else "loading", remedy)

    def power(self, block: Block) -> np.ndarray:
        """(w, n) |H|² in MPa²/m², where |H| is half the effective range at the worst phase."""
        if self.raos is None:
            amplitudes = (block.surface[name].astype(complex) for name in self.cases)
        else:
            units = np.stack([block.surface[name] for name in self.cases], axis=2)
            amplitudes = (units @ factors for factors in self.raos)
        return np.array([(effective_range(each, block.alpha) / 2) ** 2 for each in amplitudes])


def waves_of_cases(cases: CasePoints) -> Waves:
    """The cases that have a heading."""
    names = tuple(name for name, at in cases.items() if "heading" in at)
    remedy = "Give each case at = { heading = 180, omega = 0.6 }, or give raos"
    if not names:
        raise InputError("no case has a heading", None, "loading", remedy)
    for name in names:
        if "omega" not in cases[name]:
            raise InputError(f"case '{name}' has a heading but no omega", None, "loading", remedy)
    heading, omega, speed, knots = (
        np.array([cases[name].get(key, np.nan) for name in names], dtype=float)
        for key in ("heading", "omega", "speed", "speed_knots")
    )
    return Waves(_on_circle(heading), omega, np.where(np.isnan(knots), speed, KNOT * knots), names)


def waves_of_raos(path: Path, cases: CasePoints) -> Waves:
    """From a table with a row for each wave, or for each wave and unit case."""
    table = read_table(path)
    heading, omega = _on_circle(table.numbers(*_HEADINGS, quantity="angle")), _omega(table)
    has_speed = table.has("speed")
    speed = table.numbers("speed", quantity="speed") if has_speed else np.zeros(len(table))
    points = np.column_stack([heading, omega, speed])
    if table.has("case", "load"):
        points, names, raos = _by_row(table, points, cases)
    else:
        names, raos = _by_column(table, cases)
    speeds = points[:, 2] if has_speed else np.full(len(points), np.nan)
    return Waves(points[:, 0], points[:, 1], speeds, names, raos, path)


def _on_circle(heading: np.ndarray) -> np.ndarray:
    return np.asarray(np.round(heading, 4) % 360)


def _omega(table: Table) -> np.ndarray:
    if table.has(*_PERIODS) and not table.has(*_OMEGAS):
        with np.errstate(divide="ignore"):
            return 2 * np.pi / table.numbers(*_PERIODS, quantity="time")
    column = table.position(*_OMEGAS)
    if not (table.has(*_OMEGAS[:2]) or table.headers[column].stated_unit("frequency")):
        cause = "a frequency may be in Hz or in rad/s"
        raise InputError(cause, table.path, "header", "Name it omega, or add its unit")
    return table.numbers(column, quantity="frequency", unit="rad/s")


def _complex(table: Table, prefix: str) -> tuple[np.ndarray, set[int]] | None:
    """The factors in the two columns that begin with `prefix`, and those columns."""
    names = {part: [f"{prefix} {word}".strip() for word in words] for part, words in _PARTS.items()}
    for first, second in (("real", "imag"), ("amplitude", "phase")):
        if table.has(*names[first], *names[second]):
            columns = table.position(*names[first]), table.position(*names[second])
            size = table.numbers(columns[0])
            if first == "real":
                return size + 1j * table.numbers(columns[1]), set(columns)
            phase = np.radians(table.numbers(columns[1], quantity="angle"))
            return size * np.exp(1j * phase), set(columns)
    return None


def _by_column(table: Table, cases: CasePoints) -> tuple[tuple[str, ...], np.ndarray]:
    found = {name: pair for name in cases if (pair := _complex(table, name))}
    used = set().union(*(columns for _, columns in found.values()))
    remedy = "Name a case's columns NAME_real and NAME_imag, or NAME_amplitude and NAME_phase"
    for column, header in enumerate(table.headers):
        is_point = any(map(header.closeness, (*_HEADINGS, *_OMEGAS, *_PERIODS, "speed")))
        if not (column in used or is_point or table.is_remark(column)):
            cause = f"'{header.text}' belongs to no case"
            raise InputError(cause, table.path, "header", f"{remedy}. {suggest('', cases)}")
    if not found:
        raise InputError("no column belongs to a case", table.path, "header", remedy)
    return tuple(found), np.column_stack([factors for factors, _ in found.values()])


def _by_row(
    table: Table, points: np.ndarray, cases: CasePoints
) -> tuple[np.ndarray, tuple[str, ...], np.ndarray]:
    column = table.position("case", "load")
    names, first, case = np.unique(table.text(column), return_index=True, return_inverse=True)
    for name, row in zip(names.tolist(), first, strict=True):
        if name not in cases:
            raise table.error(row, column, "is no case of the study", suggest(name, cases))
    if (pair := _complex(table, "")) is None:
        remedy = "Add the columns real and imag, or amplitude and phase"
        raise InputError("there are no factors", table.path, "header", remedy)
    waves, wave = np.unique(points, axis=0, return_inverse=True)
    place = wave.ravel() * len(names) + case
    if len(place) != len(waves) * len(names) or len(np.unique(place)) != len(place):
        remedy = "Give each case once at every heading, frequency and speed"
        raise InputError("the cases do not all have the same waves", table.path, remedy=remedy)
    return waves, tuple(names.tolist()), pair[0][np.argsort(place)].reshape(len(waves), -1)
