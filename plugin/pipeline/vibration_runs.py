"""The harmonic runs of a study, and the operation that moves between them."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse

from weldtoe.adapters.errors import InputError
from weldtoe.hotspot.harmonic.runs import Runs
from weldtoe.loadings.loading import CasePoints
from weldtoe.pipeline.vibration_orders import SPEED, Excitation, common_points, find_excitations
from weldtoe.reliability.cracks.strata import strata
from weldtoe.reliability.engine.correlation import mixing_matrix
from weldtoe.reliability.engine.variables import Variable
from weldtoe.study.vibration import VibrationSection

_MOST_RUNS = 2000
_VALUES_IN_BLOCK = 500_000
_FARTHEST = 7.0
"""In standard deviations: the engine is taken never to run beyond."""
_SELDOM = 3.0
_NOTABLE_TIME_OUTSIDE = 0.01


@dataclass(frozen=True, eq=False)
class Operation:
    """The operating variables, in the order of the runs' coordinates."""

    variables: dict[str, Variable]
    correlation: dict[tuple[str, str], float]
    mixing: np.ndarray

    def from_standard(self, standard: np.ndarray) -> np.ndarray:
        """(k, d) operating points for (k, d) independent standard normal values."""
        columns = zip(self.variables.values(), self.mixing @ standard.T, strict=True)
        return np.column_stack([variable.from_standard(u) for variable, u in columns])

    @cached_property
    def quadrature(self) -> tuple[np.ndarray, np.ndarray]:
        """(k, d) operating points, and (k,) the share of the running time that each stands for."""
        boxes = strata(len(self.variables))
        standard, shares = boxes.quadrature(4, max(256, 4096 // len(boxes)))
        return self.from_standard(standard), shares


@dataclass(frozen=True, eq=False)
class Vibration:
    """A [vibration] table with its runs found and its tables read.

    Attributes:
        cases: the names of the cases that it reads.
        weights: for each order, (runs, cases) complex factors that give its stresses in each run.
        orders: (orders,) cycles per revolution; NaN if the study names none.
        phased: (orders,) whether the order's phase is known.
        time_outside: the share of the running time that lies beyond the runs.
    """

    cases: tuple[str, ...]
    runs: Runs
    weights: list[sparse.csr_array]
    orders: np.ndarray
    phased: np.ndarray
    operation: Operation
    time_outside: float
    surface: str
    running_hours: float | None
    warnings: tuple[str, ...]

    @property
    def block_size(self) -> int:
        """The most hot spots that are assessed at a time."""
        width = max(len(self.cases), len(self.runs) * len(self.orders), 25)
        return max(_VALUES_IN_BLOCK // width, 50)


def prepare_vibration(section: VibrationSection, cases: CasePoints) -> Vibration:
    """Find the runs among the cases, and check that they can carry a response surface."""
    operation = _operation(section)
    found = _runs_among(cases, list(section.variables))
    excitations = find_excitations(section, found)
    speed = operation.variables.get(SPEED)
    slowest, fastest = speed.from_standard([-_FARTHEST, _FARTHEST]) if speed else (0, 0)
    places = common_points(excitations, (slowest, fastest))
    points = np.array([others for others, _ in places], float).reshape(len(places), -1)
    if speed:
        axis = list(section.variables).index(SPEED)
        points = np.insert(points, axis, [rpm for _, rpm in places], axis=1)
    runs = _checked_runs(points, list(section.variables))

    weights = [section.scale * each.weights(places, len(found)) for each in excitations]
    used = np.unique(np.concatenate([matrix.indices for matrix in weights]))
    if not len(used):
        raise InputError("every load is zero", None, "vibration.orders", "Give the moments")
    loads = [each.load for each in excitations]
    if section.running_hours and not (speed and all(loads)):
        remedy = f"Call the speed `{SPEED}`, and name the order, as in `orders = [{{ order = 6 }}]`"
        raise InputError("the cycles cannot be counted", None, "vibration.running_hours", remedy)
    at, shares = operation.quadrature
    time_outside = float(shares @ runs.outside(at))
    warnings = [
        *_coverage_warnings(runs, list(section.variables), time_outside),
        *_spacing_warnings(excitations, speed, section.damping_ratio),
    ]
    names = list(found)
    return Vibration(
        cases=tuple(names[number] for number in used),
        runs=runs,
        weights=[matrix[:, used] for matrix in weights],
        orders=np.array([load.order if load else np.nan for load in loads]),
        phased=np.array([bool(load and load.phases_deg) for load in loads]),
        operation=operation,
        time_outside=time_outside,
        surface=section.surface,
        running_hours=section.running_hours,
        warnings=tuple(warnings),
    )


def _operation(section: VibrationSection) -> Operation:
    variables = {name: given.variable() for name, given in section.variables.items()}
    correlation = {entry.between: entry.coefficient for entry in section.correlations}
    try:
        return Operation(variables, correlation, mixing_matrix(variables, correlation))
    except ValueError as error:
        raise InputError(str(error), place="vibration.correlations") from None


def _runs_among(cases: CasePoints, variables: list[str]) -> CasePoints:
    runs = {}
    for name, at in cases.items():
        given = set(at) | ({SPEED} if "frequency" in at else set())
        # A wave case may share a variable, such as the draught, with the runs.
        if "omega" in at and "omega" not in variables:
            continue
        missing = [variable for variable in variables if variable not in given]
        if not missing:
            runs[name] = at
        elif set(at) & set(variables):
            cause = f"its `at` has no {' or '.join(missing)}"
            remedy = "Give every variable of [vibration], or none if the case is no harmonic run"
            raise InputError(cause, None, f"case '{name}'", remedy)
    if not runs:
        example = ", ".join(f"{variable} = ..." for variable in variables)
        remedy = f"Give each harmonic case its place, as in `at = {{ {example} }}`"
        raise InputError("no case is a harmonic run", None, "vibration.variables", remedy)
    return runs


def _checked_runs(points: np.ndarray, variables: list[str]) -> Runs:
    if len(points) > _MOST_RUNS:
        cause = f"there are {len(points)} runs, and the limit is {_MOST_RUNS}"
        raise InputError(cause, None, "vibration", "Use fewer speeds or levels")
    for name, column in zip(variables, points.T, strict=True):
        if np.ptp(column) == 0:
            remedy = "Add runs at other values, or remove the variable"
            cause = f"every run has {name} = {column[0]:g}"
            raise InputError(cause, None, f"vibration.variables.{name}", remedy)
    runs = Runs(points, variables.index(SPEED) if SPEED in variables else None)
    if np.linalg.matrix_rank(runs.scaled - runs.scaled[0], 1e-6) < len(variables):
        cause = "the variables change together in the runs, so their effects cannot be told apart"
        raise InputError(cause, None, "vibration.variables", "Add runs that change one alone")
    return runs


def _coverage_warnings(runs: Runs, variables: list[str], time_outside: float) -> list[str]:
    warnings = [
        f"The runs have only two values of {name}: the surface between them cannot be checked."
        for name, levels in zip(variables, runs.levels, strict=True)
        if levels < 3
    ]
    if time_outside > _NOTABLE_TIME_OUTSIDE:
        spans = ", ".join(
            f"{name} {column.min():g} to {column.max():g}"
            for name, column in zip(variables, runs.points.T, strict=True)
        )
        warnings.append(
            f"{100 * time_outside:.0f} % of the running time lies outside the harmonic runs "
            f"({spans}), where stresses are extrapolated."
        )
    return warnings


def _spacing_warnings(
    excitations: list[Excitation], speed: Variable | None, damping: float | None
) -> list[str]:
    """A resonance is 2ζ wide at half power. In a wider gap the runs can miss its peak by 30 %."""
    if damping is None:
        return []
    if speed is None:
        return [f"damping_ratio has no effect, as no variable is called `{SPEED}`."]
    slowest, fastest = speed.from_standard([-_SELDOM, _SELDOM])
    gaps = []
    for each in excitations:
        swept = [sorted(sweep) for sweep in each.sweeps.values() if len(sweep) > 1]
        for speeds in swept or [sorted({rpm for sweep in each.sweeps.values() for rpm in sweep})]:
            gaps += [(a, b) for a, b in pairwise(speeds) if b > slowest and a < fastest and b > -a]
    below, above = max(gaps, key=lambda gap: (gap[1] - gap[0]) / sum(gap), default=(1, 1))
    width = damping * (below + above)
    if above - below <= width:
        return []
    return [
        f"A resonance could hide between the runs at {below:g} and {above:g} rpm: with "
        f"{100 * damping:g} % damping it is only {width:.2g} rpm wide. Space the speeds closer "
        "than that."
    ]
