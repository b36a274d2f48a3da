"""Stress linearised through the plate's thickness, at the toe."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.adapters.stress import StressLayout
from weldtoe.hotspot.flags import EMPTY, Flag
from weldtoe.hotspot.probes import Probes
from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.interpolation import (
    Samples,
    from_centres,
    from_nodes,
    has_centre_value,
    merged,
)
from weldtoe.hotspot.solids.location import Places, locate
from weldtoe.hotspot.solids.quality import first_elements
from weldtoe.hotspot.solids.shapes import SOLID_SHAPES
from weldtoe.hotspot.solids.skin import skin_of
from weldtoe.hotspot.spots import HotSpots

# Two Gauss points in each layer. The layers are thin where the notch's peak lies.
_LAYERS = np.array([0, 1, 2, 4, 8, 12, 14, 15, 16]) / 16
_SHARES = (
    _LAYERS[:-1, None] + np.outer(np.diff(_LAYERS), 0.5 + np.array([-1, 1]) / 12**0.5)
).ravel()
_MEMBRANE = np.repeat(np.diff(_LAYERS) / 2, 2)
_BENDING = 6 * (0.5 - _SHARES) * _MEMBRANE
_NUDGE = 2e-3
"""Of the first element's length. The section belongs to the elements on the plate's side."""


def linearise(
    mesh: Mesh, spots: HotSpots, rows: np.ndarray, layout: StressLayout
) -> tuple[Probes, Probes]:
    """σm + σb at the surface, and σm alone, for the hot spots `rows` on a plate's surface.

    With x measured down from the toe, σm = ∫ σ dx / t and σb = 6 ∫ σ (t/2 − x) dx / t².
    """
    toe, direction, normal = spots.position[rows], spots.direction[rows], spots.normal[rows]
    thickness = spots.thickness[rows]
    length, is_quadratic, distorted = first_elements(mesh, skin_of(mesh), spots, rows)
    spans = -thickness[:, None] * normal
    nudges = _NUDGE * length[:, None] * (direction + np.cross(normal, direction) / 3)
    places = locate(mesh, toe, spans, _SHARES, nudges)

    is_found = places.cell != ABSENT
    is_central = is_found & has_centre_value(mesh, layout, places.cell * is_found)
    parts = _nodal_parts(mesh, layout, places, is_found & ~is_central)
    if len(central := np.flatnonzero(is_central)):
        spot, step = np.divmod(central, len(_SHARES))
        points = toe[spot] + _SHARES[step, None] * spans[spot]
        slab = thickness[spot, None] * (_SHARES[step, None] + [-1, 0])
        fit = from_centres(mesh, layout, places.cell[central], points, normal[spot], slab)
        parts.append((central, fit))
    samples = merged(layout, len(is_found), parts)
    samples.flags[~is_found] |= int(Flag.OFF_PLATE)
    flags = np.bitwise_or.reduce(samples.flags.reshape(-1, len(_SHARES)), axis=1)

    kept = sparse.diags_array((flags & int(EMPTY) == 0).astype(float))
    surface, membrane = (
        sparse.csr_array(sparse.kron(kept, factors[None], format="csr") @ samples.weights)
        for factors in (_MEMBRANE + _BENDING, _MEMBRANE)
    )
    frame = toe[:, None], direction[:, None], normal[:, None]
    probes = Probes(surface, *frame, length, is_quadratic, distorted, flags)
    return probes, replace(probes, weights=membrane)


def _nodal_parts(
    mesh: Mesh, layout: StressLayout, places: Places, is_nodal: np.ndarray
) -> list[tuple[np.ndarray, Samples]]:
    parts, types = [], mesh.cell_types[places.cell]
    for cell_type in map(CellType, np.unique(types[is_nodal])):
        chosen, shape = np.flatnonzero(is_nodal & (types == cell_type)), SOLID_SHAPES[cell_type]
        slots = mesh.slots(places.cell[chosen], len(shape.nodes))
        slots[:, cell_type.nodes :] = ABSENT
        ends = np.broadcast_to(shape.edges, (len(chosen), len(shape.edges), 2))
        parts.append(
            (chosen, from_nodes(layout, slots, ends, shape.values(places.natural[chosen])))
        )
    return parts
