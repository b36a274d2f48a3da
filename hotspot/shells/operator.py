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

# Small enough for the working arrays to stay in the processor's cache.
_CHUNK = 8192


@dataclass(frozen=True, eq=False)
class ShellOperator:
    """Membrane and bending stress, from the mean and half the difference of the two faces.

    Attributes:
        rows: the rows of a load case that it reads.
        faceless: the positions in `rows` whose top could be either face.
    """

    rows: np.ndarray
    faceless: np.ndarray
    membrane: Projection
    bending: Projection

    def __call__(self, stress: Stress) -> tuple[np.ndarray, np.ndarray]:
        top, bottom = (face.take(self.rows, axis=0) for face in (stress.top, stress.bottom))
        difference = top - bottom
        difference[self.faceless[(difference[self.faceless] != 0).any(axis=1)]] = np.nan
        return self.membrane(top + bottom) / 2, self.bending(difference) / 2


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
    entries = []
    for start in range(0, len(rows), _CHUNK):
        chunk = rows[start : start + _CHUNK]
        survey.size[chunk], survey.distorted[chunk] = first_elements(facets, spots, chunk)
        spot, number = np.nonzero(np.isfinite(recipes.distances[chunk]))
        spot = chunk[spot]
        at, side = read_out_places(facets, spots, spot, recipes.distances[spot, number])
        survey.flags[spot[at.cell < 0]] |= int(Flag.OFF_PLATE)
        found = np.flatnonzero(at.cell >= 0)
        at, spot, number = at.take(found), spot[found], number[found]
        terms, flags = sampler.sample(at, side[found])
        np.bitwise_or.at(survey.flags, spot, flags)
        survey.points[spot, number] = at.point
        entries += [_entries(part, spot, recipes.weights[spot, number]) for part in terms]

    spot, share, axes, counts, source, weight, sense = map(
        np.concatenate, zip(*entries, strict=True)
    )
    is_read = np.zeros(layout.rows.max() + 1, dtype=bool)
    is_read[source] = True
    column, used = np.cumsum(is_read) - 1, np.flatnonzero(is_read)
    structure = (column[source].astype(np.int32), np.append(0, np.cumsum(counts)))
    membrane, bending = (
        sparse.csr_array((values, *structure), (len(spot), len(used)))
        for values in (weight, weight * sense)
    )
    projection = Projection(membrane, axes, combination(spot, share, len(spots)))
    faceless = used[:0] if layout.at_centre.all() else sampler.faceless_rows
    faceless = column[faceless[is_read[faceless]]]
    return ShellOperator(used, faceless, projection, replace(projection, gather=bending))


def _entries(terms: Terms, spot: np.ndarray, share: np.ndarray) -> tuple[np.ndarray, ...]:
    is_used = terms.weights != 0
    return (
        *(spot[terms.point], share[terms.point], weld_axes(terms.direction, terms.normal)),
        *(is_used.sum(axis=1), terms.rows[is_used], terms.weights[is_used], terms.sense[is_used]),
    )
