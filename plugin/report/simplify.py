"""Fewer triangles and lines, so that a whole hull fits in a page."""

import numpy as np
import pandas as pd
import pyvista as pv
from vtkmodules.vtkFiltersCore import vtkQuadricClustering

from weldtoe.maps.plating import Plating
from weldtoe.maps.scene import Scene

_MOST_BINS = 8e6
_ATTEMPTS = 6


def simplified(plating: Plating, most: int) -> Plating:
    """At most about `most` triangles, by merging the points within each cube of a grid."""
    if len(plating.triangles) <= most:
        return plating
    extent, surface = np.ptp(plating.points, axis=0) + 1, plating.surface()
    size = np.sqrt(2 * np.linalg.norm(plating.areas, axis=1).sum(dtype=float) / most)
    for _ in range(_ATTEMPTS):
        while np.prod(np.ceil(extent / size)) > _MOST_BINS:
            size *= 1.2
        clustering = vtkQuadricClustering()
        clustering.SetInputData(surface)
        clustering.AutoAdjustNumberOfDivisionsOff()
        clustering.SetNumberOfDivisions(*np.maximum(np.ceil(extent / size), 2).astype(int).tolist())
        clustering.CopyCellDataOn()
        clustering.Update()
        fewer = Plating.from_surface(pv.wrap(clustering.GetOutput()))
        if len(fewer.triangles) <= most:
            break
        size *= 1.05 * np.sqrt(len(fewer.triangles) / most)
    return fewer


def join_stretches(
    scene: Scene, rows: np.ndarray, weld: np.ndarray, most: int
) -> tuple[np.ndarray, np.ndarray]:
    """For the hot spots `rows` of the welds `weld`: the line of each, and (lines, 2, 3) ends.

    While there are more than `most` lines, those next to each other on a weld are joined.
    """
    stretches = scene.stretches
    stretch, weld = stretches.of_hot_spots[rows], weld.astype(np.int64)
    piece, keys = pd.factorize(weld * len(stretches.ends) + stretch)
    weld, stretch = np.divmod(keys, len(stretches.ends))
    ends = stretches.ends[stretch]
    if len(ends) <= most:
        return piece, ends

    station = np.empty(len(ends))
    station[piece] = scene.result.hotspots["station_mm"].to_numpy()[rows]
    order = np.lexsort((station, weld))
    counts = np.bincount(weld)
    along = np.empty(len(ends), dtype=np.int64)
    along[order] = np.arange(len(ends)) - (np.cumsum(counts) - counts)[weld[order]]
    joined = 2
    while np.ceil(counts / joined).sum() > most and joined < counts.max():
        joined += max(1, joined // 4)
    line = pd.factorize(weld * len(ends) + along // joined)[0]

    # A joined line runs between the two ends that lie farthest apart along its first stretch.
    heading = np.empty((line.max() + 1, 3))
    heading[line[order[::-1]]] = (ends[:, 1] - ends[:, 0])[order[::-1]]
    points, owner = ends.reshape(-1, 3), np.repeat(line, 2)
    by_reach = np.lexsort((np.einsum("ij,ij->i", points, heading[owner]), owner))
    last = np.cumsum(np.bincount(owner))
    return line[piece], points[by_reach[np.c_[np.append(0, last[:-1]), last - 1]]]
