"""Where the numbers of the worst welds go on a map."""

import numpy as np

_CLEARANCE = 52
_REACHES = (70, 110, 160, 220, 300)
_DIRECTIONS = 24


def place_callouts(anchors: np.ndarray, covered: np.ndarray) -> np.ndarray:
    """(n, 2) pixels near (n, 2) `anchors`: apart, and off the plating where that is close by."""
    angles = (np.arange(_DIRECTIONS) + 0.5) * 2 * np.pi / _DIRECTIONS
    offsets = np.multiply.outer(_REACHES, np.c_[np.cos(angles), np.sin(angles)]).reshape(-1, 2)
    limit = np.array(covered.shape[::-1]) - _CLEARANCE / 2
    disc = _CLEARANCE / 2 * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]]) * 0.95
    places = np.empty((0, 2))
    for number, anchor in enumerate(anchors):
        options = np.clip(anchor + offsets, _CLEARANCE / 2, limit)
        column, row = (options[:, None] + disc).astype(int).T
        cost = np.linalg.norm(options - anchor, axis=1) + 170 * covered[row, column].mean(axis=0)
        taken = np.vstack([places, anchors])
        cost += 1000 * (np.linalg.norm(options[:, None] - taken, axis=2) < _CLEARANCE).sum(axis=1)
        for start, end in zip(anchors[:number], places, strict=True):
            cost += 300 * _cross(anchor, options, start, end)
        places = np.vstack([places, options[np.argmin(cost)]])
    return places


def _cross(a: np.ndarray, b: np.ndarray, c: np.ndarray, d: np.ndarray) -> np.ndarray:
    """Whether the lines from `a` to each of `b` cross the one from `c` to `d`."""

    def side(start: np.ndarray, end: np.ndarray, point: np.ndarray) -> np.ndarray:
        along, to = end - start, point - start
        return np.sign(along[..., 0] * to[..., 1] - along[..., 1] * to[..., 0])

    return np.asarray((side(a, b, c) * side(a, b, d) < 0) & (side(c, d, a) * side(c, d, b) < 0))
