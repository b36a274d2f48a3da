"""From where a model shows its welds best, and whether it must be cut open for that."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.ndimage import minimum_filter

from weldtoe.maps.plating import Plating

_SAMPLES = 120_000
_PIXELS = 110
_LIFT = 0.03
_ELEVATION = np.radians(28)
_AZIMUTHS = np.radians([35, 58])
_PARALLEL = np.cos(np.radians(5))
# With less than this share of its welds in sight, a model is cut open.
_ENOUGH_IN_SIGHT = 0.4


@dataclass(frozen=True, eq=False)
class Viewpoint:
    """A parallel projection.

    Attributes:
        axes: (3, 3) the unit vectors to the right, upwards and towards the eye, as rows.
        frame: (3, 3) the model's own axes as rows, each pointing to the eye's side. The first is
            the longer level one, and the last is up.
        cut: (2,) the corner of the part that is cut away, which reaches from there along the last
            two axes of `frame`; None for a model that is shown whole.
    """

    axes: np.ndarray
    frame: np.ndarray
    cut: np.ndarray | None = None

    def keeps(self, points: np.ndarray) -> np.ndarray:
        """(n,) whether each of (n, 3) points is outside the part that is cut away."""
        if self.cut is None:
            return np.ones(len(points), dtype=bool)
        return np.asarray((points @ self.frame[1:].T <= self.cut).any(axis=1))


def choose_viewpoint(
    plating: Plating, ends: np.ndarray, worst: np.ndarray, has_shells: bool
) -> Viewpoint:
    """The best of 16 oblique views of the weld stretches with (n, 2, 3) `ends`.

    `worst` is (2, 3): the place of the worst hot spot, and the normal of its face.
    """
    random = np.random.default_rng(0)
    chosen = _draw(random, np.linalg.norm(plating.areas, axis=1), _SAMPLES)
    weights = random.dirichlet(np.ones(3), _SAMPLES)
    surface = np.einsum("nk,nkj->nj", weights, plating.points[plating.triangles[chosen]])
    ends = ends[_draw(random, np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1), 4000)]
    welds = ends[:, 0] + random.random((len(ends), 1)) * (ends[:, 1] - ends[:, 0])
    frame = _own_axes(plating.normals[chosen[:500]], surface)
    above_worst = worst[:1] + _LIFT * np.ptp(surface, axis=0).max() * worst[1:]
    targets = np.vstack([welds, above_worst])

    candidates: list[tuple[float, float, Viewpoint]] = []
    for *signs, azimuth in product((1, -1), (-1, 1), (1, -1), _AZIMUTHS):
        facing = frame * np.array(signs)[:, None]
        level = np.sin(azimuth) * facing[0] + np.cos(azimuth) * facing[1]
        eye = np.cos(_ELEVATION) * level + np.sin(_ELEVATION) * facing[2]
        right = np.cross(frame[2], eye) / np.cos(_ELEVATION)
        view = Viewpoint(np.array([right, np.cross(eye, right), eye]), facing)
        in_sight = _in_sight(surface @ view.axes.T, targets @ view.axes.T)
        seen, worst_is_seen = float(in_sight[:-1].mean()), bool(in_sight[-1])
        # A view from below must be much better to be chosen, and the first of equals wins.
        merit = (seen + 0.3) * (1 if signs[2] > 0 else 0.7) * 0.99 ** len(candidates)
        merit *= 1 + 0.3 * worst_is_seen
        candidates.append((merit, seen, view))
    _, seen, best = max(candidates, key=lambda candidate: candidate[0])
    if seen >= _ENOUGH_IN_SIGHT or not has_shells:
        return best
    best = candidates[0][2]
    across = surface @ best.frame[1:].T
    # Just short of the middle, so that a centre-line bulkhead goes too. The bottom stays.
    corner = across.min(axis=0) + np.ptp(across, axis=0) * [0.49, 0.2]
    return Viewpoint(best.axes, best.frame, corner)


def _draw(random: np.random.Generator, sizes: np.ndarray, count: int) -> np.ndarray:
    total = np.cumsum(sizes + 1e-12, dtype=float)
    return np.searchsorted(total, random.random(count) * total[-1])


def _own_axes(normals: np.ndarray, surface: np.ndarray) -> np.ndarray:
    """The global axes, unless the plates lie askew to them. Up is the one nearest to z."""
    axes = np.eye(3)
    if (np.abs(normals).max(axis=1) > _PARALLEL).mean() < 0.25:
        first = _commonest(normals)
        rest = normals[np.abs(normals @ first) < 0.9]
        second = _commonest(rest) if len(rest) else axes[np.argmin(np.abs(first))]
        second = second - (second @ first) * first
        second /= np.linalg.norm(second)
        axes = np.array([first, second, np.cross(first, second)])
    extent = np.ptp(surface @ axes.T, axis=0)
    uprightness = np.abs(axes @ [0, 0.01, 1])
    # A slender model lies down, to fill a page.
    uprightness[extent > 2.5 * np.median(extent)] = -1
    up = int(np.argmax(uprightness))
    level = sorted({0, 1, 2} - {up}, key=lambda axis: -round(extent[axis] / extent.max(), 1))
    axes[up] *= np.copysign(1, axes[up] @ [0, 0.01, 1])
    return axes[[*level, up]]


def _commonest(normals: np.ndarray) -> np.ndarray:
    votes = (np.abs(normals @ normals.T) > _PARALLEL).sum(axis=1)
    return normals[np.argmax(votes)].astype(float)


def _in_sight(surface: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """(n,) from a coarse depth image of points on the surface, both in the view's axes."""
    low = surface[:, :2].min(axis=0)
    size = np.sqrt(np.prod(np.ptp(surface[:, :2], axis=0))) / _PIXELS + 1e-9
    pixels = ((surface[:, :2] - low) / size).astype(int)
    nearest = np.full(pixels.max(axis=0) + 1, -np.inf)
    np.maximum.at(nearest, tuple(pixels.T), surface[:, 2])
    at = np.clip(((targets[:, :2] - low) / size).astype(int), 0, np.array(nearest.shape) - 1)
    return np.asarray(targets[:, 2] + size >= minimum_filter(nearest, 2)[tuple(at.T)])
