"""Stresses at points near hot spots, as weights on the rows of a load case."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse


@dataclass(frozen=True, eq=False)
class Probes:
    """k points on the path of each of n hot spots.

    Attributes:
        weights: (n * k, rows) row ``i * k + j`` gives the stress tensor, in global axes, at point
            j of hot spot i. It is empty for a point that is unused or flagged empty. For solids
            the columns are the rows of `Stress.top`.
        points: (n, k, 3) in mm; NaN where unused or off the plate.
        direction: (n, k, 3) the path's unit direction at each point. It differs from the hot
            spot's own only on a curved plate.
        normal: (n, k, 3) likewise, the unit normal out of the assessed face.
        length: (n,) in mm along the path, of the first element beside the weld.
        is_quadratic: (n,) whether that element has mid-side nodes.
        distorted: (n,) whether that element's shape is too poor for a hot-spot stress.
        flags: (n,) uint16 `Flag` bits: no-stress, off-plate, averaged.
    """

    weights: sparse.csr_array
    points: np.ndarray
    direction: np.ndarray
    normal: np.ndarray
    length: np.ndarray
    is_quadratic: np.ndarray
    distorted: np.ndarray
    flags: np.ndarray


@dataclass(frozen=True, eq=False)
class Survey:
    """What the read-out finds at each of n hot spots, filled in for shells and for solids.

    Attributes:
        points: (n, 3, 3) the read-out points in mm; NaN where unused.
        size: (n,) of the first element in mm.
        distorted, flags: (n,) as in `Probes`.
    """

    points: np.ndarray
    size: np.ndarray
    distorted: np.ndarray
    flags: np.ndarray
