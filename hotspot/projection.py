"""The sparse operator from stress tensors to σ⊥, σ∥ and τ∥ at hot spots."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

_FIRST, _SECOND = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


@dataclass(frozen=True, eq=False)
class Projection:
    """Three steps: add up rows to m tensors, resolve each in its own axes, add those up.

    The steps stay apart because their product would have eighteen times the entries.

    Attributes:
        gather: (m, rows).
        axes: (m, 3, 6) from `weld_axes`.
        combine: (hot spots, m).
    """

    gather: sparse.csr_array
    axes: np.ndarray
    combine: sparse.csr_array

    def __call__(self, values: np.ndarray) -> np.ndarray:
        """(hot spots, 3) from (rows, 6) xx yy zz xy yz xz, real or complex."""
        return self.combine @ np.einsum("mcs,ms->mc", self.axes, self.gather @ values)


def weld_axes(direction: np.ndarray, normal: np.ndarray) -> np.ndarray:
    """(m, 3, 6) the factors on xx yy zz xy yz xz that give σ⊥, σ∥ and τ∥."""
    across, along = direction.T, np.cross(normal, direction).T
    axes = np.empty((3, 6, len(direction)))
    for row, (u, v) in enumerate([(across, across), (along, along), (across, along)]):
        for column, (i, j) in enumerate(zip(_FIRST, _SECOND, strict=True)):
            axes[row, column] = u[i] * v[i] if i == j else u[i] * v[j] + u[j] * v[i]
    return np.ascontiguousarray(axes.transpose(2, 0, 1))


def combination(spot: np.ndarray, weight: np.ndarray, count: int) -> sparse.csr_array:
    """(count, m) that adds tensor j, times `weight[j]`, to hot spot `spot[j]`."""
    used = np.flatnonzero(weight)
    return sparse.csr_array((weight[used], (spot[used], used)), (count, len(spot)))
