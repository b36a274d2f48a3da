"""Which stretch of weld lies under the pointer."""

import numpy as np

REACH_PIXELS = 10


def nearest_stretch(ends: np.ndarray, pointer: np.ndarray, surface_depth: float) -> int | None:
    """The nearest within reach, where one in sight comes before one behind the plating.

    Args:
        ends: (n, 2, 3) in pixels: to the right, upwards and towards the eye.
        pointer: (2,) in pixels.
        surface_depth: of what is seen at the pointer.
    """
    start, along = ends[:, 0], ends[:, 1] - ends[:, 0]
    reach = ((pointer - start[:, :2]) * along[:, :2]).sum(axis=1)
    share = np.clip(reach / ((along[:, :2] ** 2).sum(axis=1) + 1e-12), 0, 1)
    closest = start + share[:, None] * along
    distance = np.linalg.norm(closest[:, :2] - pointer, axis=1)
    near = np.flatnonzero(distance <= REACH_PIXELS)
    if not len(near):
        return None
    is_hidden = closest[near, 2] < surface_depth - 2 * REACH_PIXELS
    return int(near[np.argmin(distance[near] + 2 * REACH_PIXELS * is_hidden)])
