"""A limit state as a function of independent standard normal variables."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from weldtoe.reliability.engine.correlation import Correlation, mixing_matrix
from weldtoe.reliability.engine.variables import Variable

LimitState = Callable[..., Any]
"""g(**values), with failure where g ≤ 0.

It takes each variable by name as an array and works element by element. The welds are on the last
axis, so arrays over the welds that it closes over simply broadcast.
"""


class StandardSpace:
    """A problem in which points u have the shape (variables, ..., welds)."""

    def __init__(
        self,
        limit_state: LimitState,
        variables: Mapping[str, Variable],
        correlation: Correlation | None,
    ) -> None:
        if not variables or not all(isinstance(v, Variable) for v in variables.values()):
            raise ValueError('Give the variables by name, as in {"load": Normal(5, 1)}')
        self._limit_state = limit_state
        self._variables = dict(variables)
        self._mixing = None if correlation is None else mixing_matrix(variables, correlation)
        self.dimension = len(variables)
        medians = self.values(np.zeros(self.dimension))
        self.at_origin = self._call(medians)
        self.shape = np.broadcast_shapes(self.at_origin.shape, *map(np.shape, medians.values()))
        """(welds,), or () for a single problem."""

    def values(self, u: np.ndarray) -> dict[str, np.ndarray]:
        """The variables at u."""
        if self._mixing is not None:
            u = np.einsum("...ij,j...->i...", self._mixing, u)
        with np.errstate(all="ignore"):
            return {
                name: variable.from_standard(row)
                for (name, variable), row in zip(self._variables.items(), u, strict=True)
            }

    def margin(self, u: np.ndarray) -> np.ndarray:
        """The limit state at u, (variables, points, welds), as (points, welds)."""
        margin = self._call(self.values(u))
        if margin.ndim != u.ndim - 1 or len(margin) != u.shape[1]:
            raise ValueError(
                "The limit state must give a value for each element of its arguments: "
                "use np.minimum for min, and a + b for np.sum"
            )
        return np.broadcast_to(margin, (len(margin), *self.shape))

    def weights(self, normal: np.ndarray) -> dict[str, np.ndarray]:
        """The unit gradient in each variable's own standard normal, from that in u.

        Unlike the gradient in u, it does not depend on the order of correlated variables.
        """
        if self._mixing is not None:
            normal = np.einsum("...ji,j...->i...", np.linalg.inv(self._mixing), normal)
            normal /= length(normal)
        return dict(zip(self._variables, normal, strict=True))

    def _call(self, values: dict[str, np.ndarray]) -> np.ndarray:
        # Searches and samples stray outside a formula's domain. The NaN is dealt with there.
        with np.errstate(all="ignore"):
            margin = np.asarray(self._limit_state(**values))
        if margin.dtype.kind not in "fiu":
            raise ValueError("The limit state must give real numbers, at most 0 for failure")
        return margin


def dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """The scalar product over the first axis."""
    return np.einsum("i...,i...->...", a, b)


def length(a: np.ndarray) -> np.ndarray:
    """The length over the first axis."""
    return np.sqrt(dot(a, a))
