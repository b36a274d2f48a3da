"""The stress at a point from scattered values nearby, by moving least squares.

The fit is exact for a linear field, quadratic where the values allow, and all but passes through
the nearest of them, so that it keeps a peak. From a row of three cell centres it is the parabola
through them.
"""

import numpy as np

from weldtoe.hotspot.shells.facets import Facets

_SOFTENING = 1e-3
_LINEAR_RIDGE = 1e-9
_QUADRATIC_RIDGE = 1e-4
# The most that a fit may magnify the noise in its values.
_MOST_GAIN = 12
_LARGEST_MISS = 0.05


def surrounding_cells(
    facets: Facets, neighbour: np.ndarray, cell: np.ndarray, depth: int
) -> tuple[np.ndarray, np.ndarray]:
    """(n, m) each cell and those up to `depth` cells away in its plate, padded with -1.

    The second array is 1 where their tops lie on the same face as its own, else -1.
    """
    sides: np.ndarray = 4 * cell[:, None].astype(np.int32) + np.arange(4, dtype=np.int32)
    sense = np.ones(sides.shape, dtype=np.int8)
    cells, senses = [sides[:, :1] >> 2], [sense[:, :1]]
    for step in range(depth):
        entries = np.where(sides < 0, -1, neighbour[sides])
        sense = sense * facets.relative_sense(sides, entries)
        cells.append(entries >> 2)
        senses.append(sense)
        if step + 1 < depth:
            entries, sense = np.repeat(entries, 3, axis=1), np.repeat(sense, 3, axis=1)
            turns = np.tile(np.arange(1, 4, dtype=np.int32), entries.shape[1] // 3)
            sides = np.where(entries < 0, -1, (entries & ~3) | ((entries + turns) & 3))
    return distinct(np.hstack(cells), np.hstack(senses))


def distinct(numbers: np.ndarray, sense: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's numbers once, without the negative ones, padded with -1; and their senses."""
    packed = np.sort(np.where(numbers < 0, -1, 2 * numbers + (sense > 0)), axis=1)
    packed[:, :-1][packed[:, :-1] >> 1 == packed[:, 1:] >> 1] = -1
    packed.sort(axis=1)
    packed = packed[:, -max(int((packed >= 0).any(axis=0).sum()), 1) :]
    return packed >> 1, (2 * (packed & 1) - 1).astype(np.int8)


def fit_weights(x: np.ndarray, y: np.ndarray, valid: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(n, m) weights that give the value at the origin from values at (x, y), in cell sizes.

    The second array tells where the values do not pin down a linear field there.
    """
    x, y = x * valid, y * valid
    nearness = valid / (x * x + y * y + _SOFTENING) ** 2
    basis = np.stack([np.ones_like(x), x, y, x * x, x * y, y * y], axis=1)
    weighted = basis * nearness[:, None]
    moments = weighted @ basis.transpose(0, 2, 1)
    moments[:, 0, 0] += ~valid.any(axis=1)

    weights, todo = np.empty_like(x), np.arange(len(x))
    attempts = [(6, _LINEAR_RIDGE), (3, _LINEAR_RIDGE), (3, _QUADRATIC_RIDGE), (1, 0)]
    for terms, linear_ridge in attempts:
        ridge = np.diag([0, *[linear_ridge] * 2, *[_QUADRATIC_RIDGE] * 3][:terms])
        constant = np.broadcast_to(np.eye(terms, 1), (len(todo), terms, 1))
        solved = np.linalg.solve(moments[:, :terms, :terms] + ridge, constant)
        weights[todo] = found = np.einsum("nt,ntm->nm", solved[..., 0], weighted[:, :terms])
        is_wild = np.abs(found).sum(axis=1) > _MOST_GAIN
        todo, moments, weighted = todo[is_wild], moments[is_wild], weighted[is_wild]
    miss = np.hypot(np.einsum("nm,nm->n", weights, x), np.einsum("nm,nm->n", weights, y))
    return weights, miss > _LARGEST_MISS
