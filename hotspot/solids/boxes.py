"""A tree of bounding boxes that takes many rays at once. VTK's locators take one for each call."""

from collections.abc import Iterator

import numpy as np

_RAYS_AT_ONCE = 4096
_BITS = 20
# Shifts and masks that move the bits of a number to every third place.
_SPREAD = (
    (32, 0x1F00000000FFFF),
    (16, 0x1F0000FF0000FF),
    (8, 0x100F00F00F00F00F),
    (4, 0x10C30C30C30C30C3),
    (2, 0x1249249249249249),
)


class BoxTree:
    """Boxes from (n, 3) `lower` to `upper` corners, paired up along a Morton curve."""

    def __init__(self, lower: np.ndarray, upper: np.ndarray) -> None:
        self._origin = lower.min(axis=0)
        self.size = float(np.linalg.norm(upper.max(axis=0) - self._origin))
        bins = (((lower + upper) / 2 - self._origin) * (2**_BITS / self.size)).astype(np.int64)
        for shift, mask in _SPREAD:
            bins = (bins | bins << shift) & mask
        codes = bins[:, 0] | bins[:, 1] << 1 | bins[:, 2] << 2
        self._order = np.argsort(codes)
        codes = codes[self._order]
        lower, upper = lower[self._order] - self._origin, upper[self._order] - self._origin

        # Each level holds its boxes and, above the leaves, where their children start.
        self._levels = [(lower.T.copy(), upper.T.copy(), np.zeros(0, dtype=int))]
        while len(codes) > 1:
            codes = codes >> 1
            firsts = np.flatnonzero(np.diff(codes, prepend=-1))
            if len(firsts) <= max(len(codes) // 3, 1):
                lower = np.minimum.reduceat(lower, firsts)
                upper = np.maximum.reduceat(upper, firsts)
                self._levels.append((lower.T.copy(), upper.T.copy(), np.append(firsts, len(codes))))
                codes = codes[firsts]

    def crossed(
        self, origins: np.ndarray, spans: np.ndarray
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Batches of (ray, box) pairs, for rays from (n, 3) `origins` to ``origins + spans``.

        All the pairs of one ray are in one batch.
        """
        starts = (origins - self._origin).T.copy()
        inverse = (1 / np.where(np.abs(spans) < 1e-30, 1e-30, spans)).T.copy()
        for first in range(0, len(origins), _RAYS_AT_ONCE):
            rays = np.arange(first, min(first + _RAYS_AT_ONCE, len(origins)))
            boxes = np.zeros(len(rays), dtype=int)
            for lower, upper, children in reversed(self._levels):
                enter, leave = np.zeros(len(rays)), np.ones(len(rays))
                for axis in range(3):
                    start, scale = starts[axis][rays], inverse[axis][rays]
                    near = (lower[axis][boxes] - start) * scale
                    far = (upper[axis][boxes] - start) * scale
                    np.maximum(enter, np.minimum(near, far), out=enter)
                    np.minimum(leave, np.maximum(near, far), out=leave)
                hit = np.flatnonzero(enter <= leave)
                rays, boxes = rays[hit], boxes[hit]
                if len(children):
                    counts = children[boxes + 1] - children[boxes]
                    rays = np.repeat(rays, counts)
                    shift = children[boxes] - (np.cumsum(counts) - counts)
                    boxes = np.repeat(shift, counts) + np.arange(len(rays))
            yield rays, self._order[boxes]
