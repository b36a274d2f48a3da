"""Products of many 3-vectors at once, along the last axis."""

from functools import reduce

import numpy as np


def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.einsum("...i,...i->...", first, second)


def norm(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: np.ndarray) -> np.ndarray:
    """A zero vector stays zero."""
    return vectors / np.maximum(norm(vectors), 1e-100)[..., None]


def in_plane(vectors: np.ndarray, normal: np.ndarray) -> np.ndarray:
    """The unit vectors along the part of `vectors` that is square to the unit `normal`."""
    return unit(vectors - dot(vectors, normal)[..., None] * normal)


def spread(values: np.ndarray) -> np.ndarray:
    """The largest less the smallest along a short first axis, quicker than `np.ptp`."""
    return reduce(np.maximum, values) - reduce(np.minimum, values)


def angle_between(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """In degrees."""
    return np.degrees(np.arctan2(norm(np.cross(first, second)), dot(first, second)))


def angle_about(axis: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Degrees from `first` to `second` by the right-hand rule, as seen along the unit `axis`."""
    cosine = dot(first, second) - dot(first, axis) * dot(second, axis)
    return np.degrees(np.arctan2(dot(np.cross(first, second), axis), cosine))
