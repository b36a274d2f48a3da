"""The shaded plating that all maps of a result share, and where the welds lie on it."""

import numpy as np
from scipy.ndimage import minimum_filter, uniform_filter

from weldtoe.maps.raster import rasterise
from weldtoe.maps.scene import Scene

WIDTH, HEIGHT = 1440, 1120
"""In pixels."""

_MARGIN = 50
_OVERSAMPLING = 2
_NEARBY = 7
_PIECE_PIXELS = 4
_LIGHT = np.array([-0.35, 0.75, 0.56], dtype=np.float32)


class Backdrop:
    """Places are in pixels from the lower left corner.

    Attributes:
        scene: as given.
        covered: (HEIGHT, WIDTH) whether there is plating.
        pieces: (pieces, 2, 2) the ends of the welds' stretches, split to a few pixels each.
        stretch: (pieces,) the stretch of each.
        in_sight: (pieces,) false behind plating, and in a part that is cut away.
    """

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        plating, view = scene.plating, scene.viewpoint
        turned = plating.points @ view.axes.T
        low, high = turned.min(axis=0), turned.max(axis=0)
        self._middle = (low + high) / 2
        self._zoom = np.min((np.array([WIDTH, HEIGHT]) - 2 * _MARGIN) / (high - low)[:2])

        kept = view.keeps(plating.points[plating.triangles].mean(axis=1))
        triangle, depth = rasterise(
            self.project(plating.points) * _OVERSAMPLING,
            plating.triangles[kept],
            WIDTH * _OVERSAMPLING,
            HEIGHT * _OVERSAMPLING,
        )
        normals = plating.normals[kept] @ view.axes.T.astype(np.float32)
        self._shade = _halved(_shade(triangle, depth, normals))
        self.covered = triangle[::_OVERSAMPLING, ::_OVERSAMPLING] >= 0
        # Zone -1 is plating in no zone, and -2 the background.
        self._zone = np.append(plating.zone[kept], -2)[triangle[::_OVERSAMPLING, ::_OVERSAMPLING]]
        # A weld lies on the plating, so it is in sight if any pixel near it is as far away.
        self._farthest = minimum_filter(depth, _NEARBY) / _OVERSAMPLING
        self._split_stretches()

    def project(self, points: np.ndarray) -> np.ndarray:
        """(..., 3) points in mm to pixels: to the right, upwards and towards the eye."""
        turned = points @ self.scene.viewpoint.axes.T
        return np.asarray((turned - self._middle) * self._zoom + [WIDTH / 2, HEIGHT / 2, 0])

    def sees(self, points: np.ndarray) -> np.ndarray:
        """(n,) whether each of (n, 3) points in mm is in sight."""
        x, y, depth = self.project(points).T
        column = np.clip((x * _OVERSAMPLING).astype(int), 0, WIDTH * _OVERSAMPLING - 1)
        row = np.clip((y * _OVERSAMPLING).astype(int), 0, HEIGHT * _OVERSAMPLING - 1)
        return (depth + 1 >= self._farthest[row, column]) & self.scene.viewpoint.keeps(points)

    def image(self, plating_colours: np.ndarray) -> np.ndarray:
        """(HEIGHT, WIDTH, 3) bytes, from `Scale.plating`."""
        colours = np.insert(plating_colours, -1, 255, axis=0)
        return (colours[self._zone] * self._shade[..., None]).astype(np.uint8)

    def _split_stretches(self) -> None:
        start, end = self.scene.stretches.ends.transpose(1, 0, 2)
        pixels = np.linalg.norm(end - start, axis=1) * self._zoom
        counts = np.maximum(np.ceil(pixels / _PIECE_PIXELS), 1).astype(int)
        self.stretch = np.repeat(np.arange(len(counts)), counts)
        number = np.arange(len(self.stretch)) - (np.cumsum(counts) - counts)[self.stretch]
        step = ((end - start) / counts[:, None])[self.stretch]
        first = start[self.stretch] + number[:, None] * step
        self.pieces = self.project(np.stack([first, first + step], axis=1))[..., :2]
        self.in_sight = self.sees(first + step / 2)


def _shade(triangle: np.ndarray, depth: np.ndarray, normals: np.ndarray) -> np.ndarray:
    """Brightness from 0 to 1: lit from above, darker in recesses, with the edges drawn."""
    normals = normals * np.where(normals[:, 2:] < 0, np.float32(-1), np.float32(1))
    lit = np.append(0.89 + 0.11 * (normals @ _LIGHT), 1).astype(np.float32)[triangle]
    covered = triangle >= 0
    depth = np.where(covered, depth, 0).astype(np.float32)
    reach = 30 * _OVERSAMPLING
    around = uniform_filter(depth, reach) / (uniform_filter(covered.astype("f4"), reach) + 1e-6)
    shade = lit * (1 - 0.09 * covered * np.clip((around - depth) / reach, 0, 1))
    for axis in (0, 1):
        # On one plane the depth has no second difference, however steeply it is seen.
        bend = np.abs(np.roll(depth, 1, axis) + np.roll(depth, -1, axis) - 2 * depth)
        crease = np.abs(lit - np.roll(lit, 1, axis)) > 0.03
        edge = (bend > 2) | crease | (covered != np.roll(covered, 1, axis))
        shade[edge] = np.minimum(shade[edge], 0.52)
    return shade


def _halved(image: np.ndarray) -> np.ndarray:
    return np.asarray(image.reshape(HEIGHT, _OVERSAMPLING, WIDTH, _OVERSAMPLING).mean(axis=(1, 3)))
