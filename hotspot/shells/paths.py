"""Read-out paths, which follow a plate from cell to cell and stop at its edges and welds."""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.shells.facets import Facets
from weldtoe.hotspot.spots import FREE_EDGE
from weldtoe.hotspot.vectors import dot, in_plane, norm, unit

_MOST_STEPS = 400
# A point on the border of a cell belongs to that cell, whatever the rounding of coordinates.
_REACH = 1 - 1e-3
_GRAZING = 1e-6
_SHARP_TURN = np.cos(np.radians(50))


@dataclass(frozen=True, eq=False)
class Places:
    """Points on the facets. All are (n,) or (n, 3).

    Attributes:
        cell: negative for a path that left its plate.
        sense: 1 where the assessed face is the cell's top, else -1.
        direction: of the path there.
    """

    cell: np.ndarray
    sense: np.ndarray
    point: np.ndarray
    direction: np.ndarray

    def take(self, rows: np.ndarray) -> "Places":
        return Places(*(values.take(rows, axis=0) for values in vars(self).values()))

    def put(self, rows: np.ndarray, other: "Places") -> None:
        for name, values in vars(self).items():
            values[rows] = getattr(other, name)


def walk(facets: Facets, neighbour: np.ndarray, start: Places, distance: np.ndarray) -> Places:
    """Straight ahead over the unfolded plate."""
    at, left = start.take(np.arange(len(distance))), distance.copy()
    at.direction[:] = in_plane(at.direction, facets.normal[at.cell])
    live = np.arange(len(left))
    for _ in range(_MOST_STEPS):
        side, run = way_out(facets, at.cell[live], at.point[live], at.direction[live])
        arrives = run >= _REACH * left[live]
        run = np.where(arrives, left[live], np.maximum(run, 0))
        at.point[live] += run[:, None] * at.direction[live]
        left[live] -= run
        live, side = live[~arrives], side[~arrives]
        onward = neighbour[side]
        at.cell[live] = onward >> 2
        live, side, onward = live[onward >= 0], side[onward >= 0], onward[onward >= 0]
        if not len(live):
            break
        along, direction = unit(facets.span(side)), at.direction[live]
        across = -dot(direction, facets.inward(side))[:, None] * facets.inward(onward)
        at.direction[live] = unit(dot(direction, along)[:, None] * along + across)
        at.sense[live] *= facets.relative_sense(side, onward)
    at.cell[live] = -1
    return at


def way_out(
    facets: Facets, cell: np.ndarray, point: np.ndarray, direction: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The side through which each ray leaves its cell, and the distance to it."""
    offsets = facets.mesh.points.take(facets.corners[cell], axis=0) - point[:, None]
    x = dot(offsets, direction[:, None])
    y = dot(offsets, np.cross(facets.normal[cell], direction)[:, None])
    dx, dy = np.roll(x, -1, axis=1) - x, np.roll(y, -1, axis=1) - y
    leaves = dy > _GRAZING * np.abs(dx)
    run = np.where(leaves, x - y * dx / np.where(leaves, dy, 1), np.inf)
    return 4 * cell + run.argmin(axis=1), run.min(axis=1)


def walk_free_edge(
    facets: Facets, neighbour: np.ndarray, start: Places, distance: np.ndarray
) -> Places:
    """Along the free edge that leaves each starting point, which is a corner of its cell."""
    at, left, points = start.take(np.arange(len(distance))), distance.copy(), facets.mesh.points
    corners, live = facets.corners[at.cell], np.arange(len(left))
    node = corners[live, norm(points[corners] - at.point[:, None]).argmin(axis=1)]
    sides = 4 * at.cell[:, None] + np.arange(4)
    touches = (facets.start(sides) == node[:, None]) ^ (facets.end(sides) == node[:, None])
    alignment = np.abs(dot(unit(facets.span(sides)), at.direction[:, None]))
    side = sides[live, (alignment * touches).argmax(axis=1)]
    for _ in range(_MOST_STEPS):
        is_free = neighbour[side] == FREE_EDGE
        far = facets.far_end(side, node)
        span = points[far] - points[node]
        is_lost = np.where(
            is_free, dot(unit(span), at.direction[live]) < _SHARP_TURN, neighbour[side] < 0
        )
        arrives = is_free & ~is_lost & (norm(span) >= _REACH * left[live])
        rows = live[is_free]
        at.direction[rows] = unit(span[is_free])
        at.point[rows] = points[node[is_free]] + left[rows, None] * at.direction[rows]
        left[rows] -= norm(span[is_free])
        at.cell[live] = np.where(is_lost, -1, side >> 2)
        # After a free side, turn round its far end from cell to cell until the next one.
        goes_on = ~is_lost & ~arrives
        live, side, is_free = live[goes_on], side[goes_on], is_free[goes_on]
        node = np.where(is_free, far[goes_on], node[goes_on])
        if not len(live):
            break
        onward = np.where(is_free, side, neighbour[side])
        at.sense[live[~is_free]] *= facets.relative_sense(side, onward)[~is_free]
        side = facets.other_side_at(onward, node)
    at.cell[live] = -1
    return at
