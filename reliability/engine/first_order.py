"""The first-order reliability method."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from weldtoe.reliability.engine.correlation import Correlation
from weldtoe.reliability.engine.search import nearest_point
from weldtoe.reliability.engine.space import LimitState, StandardSpace
from weldtoe.reliability.engine.variables import Variable


@dataclass(frozen=True)
class FormResult:
    """Arrays over the welds, or numbers for a single problem. NaN where not `converged`."""

    beta: np.ndarray
    """The reliability index, negative where the variables' medians already fail."""
    pof: np.ndarray
    """Φ(−beta)."""
    alpha: dict[str, np.ndarray]
    """The weights by name: positive for a resistance, negative for a load, squares adding to 1."""
    design_point: dict[str, np.ndarray]
    """The most likely values at failure by name, in the variables' own units."""
    converged: np.ndarray


def form(
    limit_state: LimitState,
    variables: Mapping[str, Variable],
    correlation: Correlation | None = None,
) -> FormResult:
    """The PoF with the limit surface replaced by its tangent plane at the design point.

    `limit_state` takes the `variables` by name as arrays, works element by element, and is at most
    0 at failure. The welds are on the last axis: parameters of variables, and arrays that the limit
    state closes over, may have the shape (welds,). `correlation` holds linear correlation
    coefficients, as ``{("a", "b"): 0.5}`` or as a matrix in the order of the variables.

    FORM sees one failure region. Use sampling where there may be several.
    """
    space = StandardSpace(limit_state, variables, correlation)
    point = nearest_point(space)
    return FormResult(
        beta=point.beta,
        pof=ndtr(-point.beta),
        alpha=space.weights(point.normal),
        design_point={name: value[()] for name, value in space.values(point.u).items()},
        converged=point.converged,
    )
