"""Weights on the rows of a load case that give the stress at points on shells."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weldtoe.adapters.stress import NO_ROW, StressLayout
from weldtoe.hotspot.flags import Flag
from weldtoe.hotspot.shells import shape
from weldtoe.hotspot.shells.facets import Facets
from weldtoe.hotspot.shells.fit import distinct, fit_weights, surrounding_cells
from weldtoe.hotspot.shells.paths import Places
from weldtoe.hotspot.spots import Plating
from weldtoe.hotspot.vectors import dot, in_plane, norm, spread

_NEGLIGIBLE = 1e-7
_AT_THE_CENTRE = 1e-6
_SAME_PLANE = np.cos(np.radians(1))


@dataclass(frozen=True, eq=False)
class Terms:
    """Stress tensors that add up to those at some points. Each is a weighted sum of rows.

    Attributes:
        point: (m,) the point that each belongs to.
        direction, normal: (m, 3) the axes in which it is taken.
        rows, weights, sense: (m, k). `sense` is 1 where the assessed face is the row's top.
    """

    point: np.ndarray
    direction: np.ndarray
    normal: np.ndarray
    rows: np.ndarray
    weights: np.ndarray
    sense: np.ndarray


@dataclass(frozen=True, eq=False)
class Sampler:
    """Samples load cases of one layout."""

    facets: Facets
    plating: Plating
    layout: StressLayout

    def sample(self, at: Places, side: np.ndarray) -> tuple[list[Terms], np.ndarray]:
        """The terms for `at`, and (n,) `Flag` bits. Points on curved elements move onto them.

        `side` is 0, or for a point on a weld's extension 1 or -1: it is then taken from the left or
        the right of its path alone.
        """
        mesh, flags = self.facets.mesh, np.zeros(len(at.cell), dtype=np.uint16)
        corners = np.minimum(np.arange(4), mesh.corner_counts[at.cell, None] - 1)
        is_given = (self.layout.rows[mesh.offsets[at.cell, None] + corners] != NO_ROW).all(axis=1)
        is_given &= ~self.facets.degenerate[at.cell]
        flags[~is_given] = Flag.NO_STRESS
        at_centre = self.layout.at_centre[at.cell]
        terms = self._from_centres(at, side, np.flatnonzero(is_given & at_centre), flags)
        terms += self._from_nodes(at, side, np.flatnonzero(is_given & ~at_centre), flags)
        return terms, flags

    @cached_property
    def faceless_rows(self) -> np.ndarray:
        """Rows shared by cells with opposite normals, whose top could be either face."""
        if self.layout.at_centre.all():
            return np.empty(0, dtype=np.int64)
        sides = np.flatnonzero(self.plating.neighbour > np.arange(len(self.plating.neighbour)))
        sides = sides[~self.layout.at_centre[sides >> 2]]
        pairs = np.column_stack([sides, self.plating.neighbour[sides]])
        pairs = np.vstack([pairs, self.plating.gaps[~self.plating.has_toes]])
        return self._shared(pairs[self.facets.relative_sense(*pairs.T) < 0])

    @cached_property
    def _averaged(self) -> np.ndarray:
        """By row: 1 if the halves of a plate share it at a weld, 2 if different plates do."""
        level = np.zeros(self.layout.rows.max() + 2, dtype=np.int8)
        level[self._shared(self.plating.gaps[~self.plating.has_toes])] = 1
        level[self._shared(self.plating.gaps[self.plating.has_toes])] = 2
        return level

    def _shared(self, pairs: np.ndarray) -> np.ndarray:
        one, other = (self.layout.rows[self.facets.slots(sides)] for sides in pairs.T)
        is_shared = (one[:, :, None] == other[:, None]).any(axis=2) & (one != NO_ROW)
        return np.unique(one[is_shared])

    def _from_centres(
        self, at: Places, side: np.ndarray, points: np.ndarray, flags: np.ndarray
    ) -> list[Terms]:
        facets, mesh = self.facets, self.facets.mesh
        cell = at.cell[points]
        first_corner = mesh.points[facets.corners[cell, 0]]
        apart = norm(at.point[points] - facets.centre[cell])
        is_there = apart <= _AT_THE_CENTRE * norm(first_corner - facets.centre[cell])
        there = at.take(points[is_there])
        rows = self.layout.rows[mesh.offsets[there.cell, None]]
        normal = facets.normal[there.cell] * there.sense[:, None]
        ones, sense = np.ones(rows.shape), there.sense[:, None]
        terms = [Terms(points[is_there], there.direction, normal, rows, ones, sense)]
        for chosen, depth in self._by_depth(at, points[~is_there], 2):
            here = at.take(chosen)
            cells, sense = surrounding_cells(facets, self.plating.neighbour, here.cell, depth)
            rows = self.layout.rows[mesh.offsets[:-1][cells]]
            valid = (cells >= 0) & (rows != NO_ROW) & self.layout.at_centre[cells]
            valid &= ~facets.degenerate[cells]
            weights, is_open = self._fit(
                here, side[chosen], facets.centre.take(cells, axis=0), valid
            )
            flags[chosen[is_open]] |= int(Flag.COARSE_MESH)
            terms += self._in_own_planes(chosen, here, cells, rows, weights, sense)
        return terms

    def _in_own_planes(
        self,
        points: np.ndarray,
        at: Places,
        cells: np.ndarray,
        rows: np.ndarray,
        weights: np.ndarray,
        sense: np.ndarray,
    ) -> list[Terms]:
        """On a curved plate each cell's stress is resolved in its own plane before it is added."""
        normal = self.facets.normal[at.cell] * at.sense[:, None]
        sense = sense * at.sense[:, None]
        cosine = dot(self.facets.normal.take(cells, axis=0), normal[:, None]) * sense
        is_turned = (cosine < _SAME_PLANE) & (weights != 0)
        owner, turned = np.nonzero(is_turned)[0], (values[is_turned] for values in (cells, sense))
        own_normal = self.facets.normal[next(turned)] * next(turned)[:, None]
        halfway = (normal[owner] + own_normal) / np.maximum(1 + cosine[is_turned], 1e-6)[:, None]
        direction = at.direction[owner] - dot(at.direction[owner], own_normal)[:, None] * halfway
        alone = (values[is_turned][:, None] for values in (rows, weights, sense))
        return [
            Terms(points, at.direction, normal, rows, weights * ~is_turned, sense),
            Terms(points[owner], direction, own_normal, *alone),
        ]

    def _from_nodes(
        self, at: Places, side: np.ndarray, points: np.ndarray, flags: np.ndarray
    ) -> list[Terms]:
        mesh, terms = self.facets.mesh, []
        for cell_type, chosen, nodes in self.facets.by_type(at.cell[points]):
            chosen = points[chosen]
            natural = shape.locate(cell_type, nodes, at.point[chosen])
            weights = shape.shape_functions(cell_type, natural)
            rows = self.layout.rows[mesh.slots(at.cell[chosen], cell_type.nodes)]
            normal = self.facets.normal[at.cell[chosen]]
            if (corners := cell_type.corners) < cell_type.nodes:
                at.point[chosen] = shape.position(cell_type, nodes, natural)
                normal = shape.normal(cell_type, nodes, natural)
                # A mid-side node with no stress has the mean of its corners'.
                lost = np.where(rows[:, corners:] == NO_ROW, weights[:, corners:], 0)
                weights[:, corners:] -= lost
                weights[:, :corners] += (lost + np.roll(lost, 1, axis=1)) / 2
            weights[np.abs(weights) < _NEGLIGIBLE] = 0
            normal = normal * at.sense[chosen, None]
            direction = in_plane(at.direction[chosen], normal)
            is_averaged = (self._is_spoilt(rows, side[chosen]) & (weights != 0)).any(axis=1)
            flags[chosen[is_averaged]] |= int(Flag.AVERAGED)
            depth = 2 if cell_type.nodes == corners else 1
            for refitted, reach in self._by_depth(at, chosen[is_averaged], depth):
                *clean, is_found = self._from_clean_nodes(at.take(refitted), side[refitted], reach)
                found = np.searchsorted(chosen, refitted[is_found])
                weights[found] = 0
                sums = (values[is_found] for values in clean)
                terms.append(Terms(chosen[found], direction[found], normal[found], *sums))
            sense = np.broadcast_to(at.sense[chosen, None], rows.shape)
            terms.append(Terms(chosen, direction, normal, rows, weights, sense))
        return terms

    def _is_spoilt(self, rows: np.ndarray, side: np.ndarray) -> np.ndarray:
        # Along a weld's extension, the mean of a plate's two halves is the stress that is wanted.
        return self._averaged[rows] > np.abs(side)[:, None]

    def _from_clean_nodes(self, at: Places, side: np.ndarray, depth: int) -> tuple[np.ndarray, ...]:
        """Rows, weights and senses that leave out the averages at welds, and where that works."""
        mesh = self.facets.mesh
        cells, sense = surrounding_cells(self.facets, self.plating.neighbour, at.cell, depth)
        counts = np.where((cells < 0) | self.layout.at_centre[cells], 0, mesh.node_counts[cells])
        within = np.arange(counts.max())
        slots = np.where(within < counts[..., None], mesh.offsets[cells][..., None] + within, 0)
        rows = np.where(within < counts[..., None], self.layout.rows[slots], NO_ROW)
        rows = rows.reshape(len(cells), -1)
        rows[self._is_spoilt(rows, side)] = NO_ROW
        rows, sense = distinct(rows, np.repeat(sense, len(within), axis=1))
        weights, is_open = self._fit(at, side, mesh.points[self._node_of_row[rows]], rows >= 0)
        return rows, weights, sense * at.sense[:, None], ~is_open & (rows >= 0).any(axis=1)

    @cached_property
    def _node_of_row(self) -> np.ndarray:
        nodes = np.zeros(self.layout.rows.max() + 2, dtype=np.int64)
        nodes[self.layout.rows] = self.facets.mesh.connectivity
        return nodes

    def _by_depth(self, at: Places, points: np.ndarray, depth: int) -> list[tuple[np.ndarray, int]]:
        """It takes more triangles than quadrilaterals to go as far."""
        corners = self.facets.corners[at.cell[points]]
        is_triangle = (corners == np.roll(corners, 1, axis=1)).any(axis=1)
        groups = ((points[~is_triangle], depth), (points[is_triangle], 2 * depth))
        return [group for group in groups if len(group[0])]

    def _fit(
        self, at: Places, side: np.ndarray, sources: np.ndarray, valid: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        normal = self.facets.normal[at.cell] * at.sense[:, None]
        axes = np.stack([at.direction, np.cross(normal, at.direction), normal], axis=2)
        corners = self.facets.mesh.points.take(self.facets.corners[at.cell], axis=0) @ axes
        size = spread(corners.transpose(1, 0, 2))
        x, y, z = np.moveaxis((sources - at.point[:, None]) @ axes, 2, 0)
        unrolled = np.sqrt(1 + z * z / np.maximum(x * x + y * y, 0.1 * size[:, :1] ** 2))
        x, y = x * unrolled / size[:, :1], y * unrolled / size[:, 1:2]
        weights, is_open = fit_weights(x, y, valid & (y * side[:, None] >= -0.02))
        if len(retry := np.flatnonzero(is_open & (side != 0))):
            weights[retry], is_open[retry] = fit_weights(x[retry], y[retry], valid[retry])
        weights[np.abs(weights) < _NEGLIGIBLE] = 0
        return weights, is_open
