"""The read-out of all hot spots on shells."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.stress import Stress, StressLayout
from weldtoe.hotspot.flags import Flag
from weldtoe.hotspot.probes import Survey
from weldtoe.hotspot.projection import Projection, combination, weld_axes
from weldtoe.hotspot.rules import Recipes
from weldtoe.hotspot.shells.facets import Facets
from weldtoe.hotspot.shells.probing import first_elements, read_out_places
from weldtoe.hotspot.shells.sampling import Sampler, Terms
from weldtoe.hotspot.spots import HotSpots
from weldtoe.hotspot.threads import in_chunks

_CHUNK = 8192


@dataclass(frozen=True, eq=False)
class _Piece:
    """The operator of some hot spots.

    Attributes:
        rows: the rows of a load case that it reads.
        faceless: the positions in `rows` whose top could be either face.
    """

    spots: np.ndarray
    rows: np.ndarray
    faceless: np.ndarray
    membrane: Projection
    bending: Projection


@dataclass(frozen=True, eq=False)
class ShellOperator:
    """Membrane and bending stress, from the mean and half the difference of the two faces."""

    pieces: list[_Piece]
    count: int

    def __call__(self, stress: Stress) -> tuple[np.ndarray, np.ndarray]:
        kind = np.result_type(stress.top, stress.bottom)
        membrane, bending = np.zeros((2, self.count, 3), dtype=kind)
        for piece in self.pieces:
            top, bottom = (face.take(piece.rows, axis=0) for face in (stress.top, stress.bottom))
            difference = top - bottom
            difference[piece.faceless[(difference[piece.faceless] != 0).any(axis=1)]] = np.nan
            membrane[piece.spots] = piece.membrane(top + bottom) / 2
            bending[piece.spots] = piece.bending(difference) / 2
        return membrane, bending


def shell_operator(
    mesh: Mesh,
    spots: HotSpots,
    rows: np.ndarray,
    layout: StressLayout,
    recipes: Recipes,
    survey: Survey,
) -> ShellOperator:
    """The operator for the hot spots `rows`, whose entries in `survey` it fills."""
    facets = Facets.of(mesh)
    sampler = Sampler(facets, spots.plating, layout)

    def piece_for(chunk: slice) -> _Piece:
        chosen = rows[chunk]
        survey.size[chosen], survey.distorted[chosen] = first_elements(facets, spots, chosen)
        owner, number = np.nonzero(np.isfinite(recipes.distances[chosen]))
        spot = chosen[owner]
        at, side = read_out_places(facets, spots, spot, recipes.distances[spot, number])
        survey.flags[spot[at.cell < 0]] |= int(Flag.OFF_PLATE)
        found = np.flatnonzero(at.cell >= 0)
        at, spot, number = at.take(found), spot[found], number[found]
        terms, flags = sampler.sample(at, side[found])
        np.bitwise_or.at(survey.flags, spot, flags)
        survey.points[spot, number] = at.point
        return _assemble(chosen, terms, owner[found], recipes.weights[spot, number], sampler)

    return ShellOperator(in_chunks(piece_for, len(rows), _CHUNK), len(spots))


def _assemble(
    spots: np.ndarray, terms: list[Terms], owner: np.ndarray, share: np.ndarray, sampler: Sampler
) -> _Piece:
    """`owner` and `share` give each point's position in `spots`, and its weight there."""
    point, direction, normal, counts, source, weight, sense = map(
        np.concatenate, zip(*map(_entries, terms), strict=True)
    )
    rows, column = np.unique(source, return_inverse=True)
    structure = (column.astype(np.int32), np.append(0, np.cumsum(counts)).astype(np.int32))
    membrane, bending = (
        sparse.csr_array((values, *structure), (len(point), len(rows)))
        for values in (weight, weight * sense)
    )
    combine = combination(owner[point], share[point], len(spots))
    projection = Projection(membrane, weld_axes(direction, normal), combine)
    faceless = np.flatnonzero(np.isin(rows, sampler.faceless_rows))
    return _Piece(spots, rows, faceless, projection, replace(projection, gather=bending))


def _entries(terms: Terms) -> tuple[np.ndarray, ...]:
    is_used = terms.weights != 0
    return (
        *(terms.point, terms.direction, terms.normal, is_used.sum(axis=1)),
        *(terms.rows[is_used], terms.weights[is_used], terms.sense[is_used]),
    )
