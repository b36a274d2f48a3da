"""What lies behind one hot spot's crack PoF, as plain data for run.json and the report."""

from typing import Any

import numpy as np

from weldtoe.hotspot.harmonic.surface import Surfaces
from weldtoe.pipeline.block import Block
from weldtoe.pipeline.vibration_response import Response
from weldtoe.pipeline.vibration_runs import Operation
from weldtoe.reliability.cracks.pof import CrackPof
from weldtoe.reliability.cracks.threshold import Crack
from weldtoe.reliability.engine import form, importance_sampling, monte_carlo, sorm

_GRID_POINTS = 41
_CRUDE_SAMPLES = 100_000
_WEIGHTED_SAMPLES = 20_000


def describe_surface(
    surfaces: Surfaces, row: int, scf: float, operation: Operation
) -> dict[str, Any]:
    """The runs, the fit's figures, and the surface over the first two variables.

    Any further variables are held at their values in the largest run.
    """
    points, ranges = surfaces.runs.points, surfaces.ranges[row]
    axes = [np.linspace(column.min(), column.max(), _GRID_POINTS) for column in points.T[:2]]
    grid = np.tile(points[ranges.argmax()], (_GRID_POINTS ** len(axes), 1))
    grid[:, : len(axes)] = np.column_stack([each.ravel() for each in np.meshgrid(*axes)])
    values = scf * surfaces.at(grid, np.array([row])).reshape(-1, _GRID_POINTS)
    names = list(operation.variables)
    return {
        "variables": names,
        "usual": [each.ppf([0.025, 0.975]).tolist() for each in operation.variables.values()],
        "runs": {"at": points.tolist(), "range_mpa": (scf * ranges).round(4).tolist()},
        "grid": {
            "axes": [axis.round(6).tolist() for axis in axes],
            "held": dict(zip(names[2:], grid[0, 2:].tolist(), strict=True)),
            "range_mpa": values.round(2).tolist(),
        },
        "surface": str(surfaces.name[row]),
        "sse": _number(scf**2 * surfaces.sse[row]),
        "r2": _number(surfaces.r2[row]),
        "rmse_mpa": _number(scf * surfaces.rmse[row]),
        "left_out_error_mpa": _number(scf * surfaces.left_out_error[row]),
    }


def compare_methods(
    response: Response, block: Block, row: int, crack: Crack, operation: Operation, own: CrackPof
) -> list[dict[str, Any]]:
    """One hot spot's crack PoF by each method, with its 95 % interval where it has one."""
    # Prefixes keep a user's variable from taking the name of a crack parameter.
    variables = {f"at {name}": variable for name, variable in operation.variables.items()}
    pairs = {(f"at {a}", f"at {b}"): value for (a, b), value in operation.correlation.items()}

    def margin(**values: np.ndarray) -> np.ndarray:
        at = np.stack(np.broadcast_arrays(*(values.pop(name) for name in variables)), axis=-1)
        ranges = response.surfaces.at(
            np.nan_to_num(at.reshape(-1, len(variables))), np.array([row])
        )
        limit = crack.threshold_range(block.thickness[row], response.bending[row], **values)
        # A range that only equals the threshold, as zero does in free corrosion, is no failure.
        return limit - block.scf[row] * ranges.reshape(at.shape[:-1]) + 1e-300

    problem = (margin, variables | crack.random, pairs)
    crude = monte_carlo(*problem, samples=_CRUDE_SAMPLES)
    weighted = importance_sampling(*problem, samples=_WEIGHTED_SAMPLES)
    pof, reach = own.pof[row], 2 * own.error[row]
    results = {
        "Stratified sampling": (pof, max(pof - reach, 0), min(pof + reach, 1)),
        "Monte Carlo": (crude.pof, crude.lower, crude.upper),
        "Importance sampling": (weighted.pof, weighted.lower, weighted.upper),
        "FORM": (form(*problem).pof, np.nan, np.nan),
        "SORM": (sorm(*problem).pof, np.nan, np.nan),
    }
    return [
        {"method": name, "pof": _number(pof), "lower": _number(lower), "upper": _number(upper)}
        for name, (pof, lower, upper) in results.items()
    ]


def _number(value: Any) -> float | None:
    return float(value) if np.isfinite(value) else None
