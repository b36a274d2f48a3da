"""The mesh that the engineer made, from the expanded one in an FRD file."""

from dataclasses import dataclass, replace

import numpy as np

from weldtoe.adapters.assembly import UNKNOWN, positions_of, sets_by_position
from weldtoe.adapters.calculix.deck import Deck
from weldtoe.adapters.calculix.expansion import Collapsed, collapse, find_expanded
from weldtoe.adapters.calculix.midsurface import Pairs, join_pairs, measure_thickness
from weldtoe.adapters.mesh import Mesh

_NOTABLE_THICKNESS_ERROR = 0.03


class OtherModelError(Exception):
    """The deck is not the one that gave the results."""


@dataclass(frozen=True, eq=False)
class Recovered:
    """The mesh, where its slots lie in the expanded one, what was left out, and notes."""

    mesh: Mesh
    collapsed: Collapsed
    skipped: dict[str, int]
    notes: list[str]


def recover_with_deck(expanded: Mesh, deck: Deck) -> Recovered:
    """The deck's own nodes, sets and thickness, once they are seen to fit the results."""
    source = positions_of(expanded.element_ids, deck.mesh.element_ids)
    is_unknown = (source == UNKNOWN) & ~np.isin(expanded.element_ids, deck.other_ids)
    if is_unknown.any() and not deck.has_layers:
        raise OtherModelError(f"it has no element {expanded.element_ids[is_unknown][0]}")
    cells = np.flatnonzero(source != UNKNOWN)
    if not len(cells):
        raise OtherModelError("it has no plain shell or solid among the results")
    cells = cells[np.argsort(source[cells])]
    source = source[cells]
    collapsed = collapse(expanded, cells, deck.mesh.is_shell[source] & ~expanded.is_shell[cells])
    element_ids, counts = expanded.element_ids[cells], collapsed.counts
    if (differs := collapsed.cell_types != deck.mesh.cell_types[source]).any():
        raise OtherModelError(f"its element {element_ids[differs][0]} is of another type")

    shifts = deck.mesh.offsets[source] - (np.cumsum(counts) - counts)
    connectivity = deck.mesh.connectivity[np.arange(counts.sum()) + np.repeat(shifts, counts)]
    pairs = Pairs.of(expanded, collapsed)
    nodes = np.empty(len(pairs.ids), dtype=np.int64)
    nodes[collapsed.rows] = connectivity
    with np.errstate(all="ignore"):
        distance = pairs.distance_from_axis(np.arange(len(nodes)), deck.mesh.points[nodes])
    fits = (distance <= 5 * pairs.tolerance)[collapsed.rows] & (
        nodes[collapsed.rows] == connectivity
    )
    if not fits.all():
        raise OtherModelError(
            f"its node {deck.mesh.node_ids[connectivity[~fits][0]]} lies elsewhere"
        )

    thickness, notes = deck.mesh.thickness[source], []
    if collapsed.is_expanded.any():
        measured, doubt = measure_thickness(pairs, collapsed)
        differs = np.abs(thickness - measured) > doubt + 1e-3 * measured
        if differs.any():
            notes.append(
                f"{differs.sum()} shells, first element {element_ids[differs][0]}, have another "
                "thickness in the deck than was solved. The solved one is used."
            )
        thickness = np.where(differs | np.isnan(thickness), measured, thickness)
    mesh = replace(
        deck.mesh,
        cell_types=collapsed.cell_types,
        connectivity=connectivity,
        element_ids=element_ids,
        thickness=thickness,
        element_sets=sets_by_position(deck.mesh.element_sets, source),
    )
    left_out = {"composite or unsolved": deck.mesh.cell_count - len(cells)}
    return Recovered(mesh, collapsed, deck.skipped | left_out, notes)


def recover_alone(expanded: Mesh) -> Recovered:
    """Shells told by their numbering. A shell's node takes the id of its middle expanded node."""
    is_shell, is_beam = find_expanded(expanded)
    cells = np.flatnonzero(~is_beam)
    cells = cells[np.argsort(expanded.element_ids[cells], kind="stable")]
    collapsed = collapse(expanded, cells, is_shell[cells])
    pairs = Pairs.of(expanded, collapsed)
    nodes, points, notes = np.arange(len(pairs.ids)), pairs.middle, []
    thickness = np.full(len(cells), np.nan)
    if is_shell.any():
        nodes, points = join_pairs(pairs, collapsed)
        thickness, doubt = measure_thickness(pairs, collapsed)
        notes.append(
            f"{is_shell.sum()} solids are numbered as CalculiX numbers expanded shells, and are "
            "read as shells. Put the .inp beside the file for its sets and node ids."
        )
        if (doubt > _NOTABLE_THICKNESS_ERROR * thickness).any():
            notes.append(
                "So far from the origin, the file's six digits leave the thickness of some shells "
                f"uncertain by more than {_NOTABLE_THICKNESS_ERROR:.0%}. The .inp has it exactly."
            )
    ids = pairs.ids + (collapsed.top != collapsed.bottom)
    mesh = Mesh(
        points=points,
        cell_types=collapsed.cell_types,
        connectivity=nodes[collapsed.rows],
        node_ids=ids[np.flatnonzero(np.diff(nodes, prepend=-1))],
        element_ids=expanded.element_ids[cells],
        thickness=thickness,
    )
    return Recovered(mesh, collapsed, {"beam": int(is_beam.sum())}, notes)
