"""The bulk data that a deck, an HDF5 file and an OP2 file all hold, and the mesh made from it."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from weldtoe.adapters.assembly import Block, assemble_mesh, positions_of
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import SHELL_TYPES, CellType, Mesh
from weldtoe.adapters.nastran.systems import SystemCard, Systems

# Each card's cell without and with its mid-side nodes.
ELEMENT_CARDS = {
    "CTRIA3": (CellType.TRI3, CellType.TRI3),
    "CTRIAR": (CellType.TRI3, CellType.TRI3),
    "CTRIA6": (CellType.TRI3, CellType.TRI6),
    "CQUAD4": (CellType.QUAD4, CellType.QUAD4),
    "CQUADR": (CellType.QUAD4, CellType.QUAD4),
    "CQUAD8": (CellType.QUAD4, CellType.QUAD8),
    "CTETRA": (CellType.TET4, CellType.TET10),
    "CPENTA": (CellType.WEDGE6, CellType.WEDGE15),
    "CHEXA": (CellType.HEX8, CellType.HEX20),
}
LAYERED_PROPERTIES = ("PCOMP", "PCOMPG", "PCOMPLS", "PCOMPS")

# Nastran lists the nodes on the vertical edges before those of the top face.
_TO_VTK = {
    CellType.HEX20: [*range(12), 16, 17, 18, 19, 12, 13, 14, 15],
    CellType.WEDGE15: [*range(9), 12, 13, 14, 9, 10, 11],
}
_SKIPPED_KINDS = {
    r"CBAR|CBEAM3?|CBEND|CROD|CONROD|CTUBE": "beam",
    r"C(ELAS|DAMP)\d|CBUSH.*|CVISC|CGAP|CFAST|CWELD|CSEAM": "spring or damper",
    r"CONM\d|CMASS\d": "mass",
    r"RBE\d|RBAR1?|RROD|RSPLINE|RTRPLT1?|RSSCON": "rigid",
    r"CSHEAR": "shear panel",
    r"CPYRAM?": "pyramid",
    r"C(QUAD|TRIA|TRAX|PLST|IFQ|IFHEX|IFPENT).*": "other",
}
SUPERELEMENTS = "models with superelements or modules are not read"
ONE_MODEL = "Solve it as one model"


@dataclass(frozen=True, eq=False)
class Elements:
    """The cards of one name.

    Attributes:
        ids: (n,) EID.
        properties: (n,) PID.
        nodes: (n, nodes) in Nastran's order; 0 where a mid-side node is left out.
        corner_thickness: (n, corners) a shell's Ti; NaN or not positive where unset.
        is_relative: (n,) TFLAG: whether Ti are fractions of the property's thickness.
    """

    ids: np.ndarray
    properties: np.ndarray
    nodes: np.ndarray
    corner_thickness: np.ndarray | None = None
    is_relative: np.ndarray | None = None


@dataclass(eq=False)
class Bulk:
    """GRID, element, PSHELL and CORD cards as arrays, and the count of every card."""

    node_ids: np.ndarray
    node_systems: np.ndarray
    coordinates: np.ndarray
    elements: dict[str, Elements] = field(default_factory=dict)
    shell_properties: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    shell_thickness: np.ndarray = field(default_factory=lambda: np.empty(0))
    layered_properties: list[int] = field(default_factory=list)
    systems: dict[int, SystemCard] = field(default_factory=dict)
    card_counts: dict[str, int] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)


class Structure:
    """The mesh of some bulk data, with a set ``property=7`` for each property id.

    Attributes:
        mesh: its shells and solids.
        systems: its coordinate systems.
        skipped: what is left out.
        layered_ids: the ids of the layered elements, which are left out.
        is_tapered: (cells,) true where a shell's thickness differs between its corners.
        notes: warnings for the user.
    """

    def __init__(self, path: Path, bulk: Bulk) -> None:
        self.systems = Systems(bulk.systems, bulk.node_ids, bulk.node_systems, bulk.coordinates)
        self.notes: list[str] = []
        skipped: Counter[str] = Counter()
        for name, count in bulk.card_counts.items():
            for pattern, kind in _SKIPPED_KINDS.items():
                if name not in ELEMENT_CARDS and re.fullmatch(pattern, name):
                    skipped[kind] += count

        blocks, incomplete = [], 0
        layered, properties, tapered = ([np.empty(0, dtype=t)] for t in (np.int64, np.int64, bool))
        for name, elements in bulk.elements.items():
            linear, quadratic = ELEMENT_CARDS[name]
            is_layered = np.isin(elements.properties, bulk.layered_properties)
            layered.append(elements.ids[is_layered])
            skipped["layered shell" if linear in SHELL_TYPES else "layered solid"] += len(
                layered[-1]
            )
            given = (elements.nodes[:, linear.nodes : quadratic.nodes] > 0).sum(axis=1)
            is_full = (given > 0) & (given == quadratic.nodes - linear.nodes)
            incomplete += int(((given > 0) & ~is_full & ~is_layered).sum())
            at_corners = _corner_thickness(bulk, elements)
            for cell_type, chosen in ((linear, ~is_full), (quadratic, is_full)):
                chosen = chosen & ~is_layered
                if chosen.any():
                    order = _TO_VTK.get(cell_type, slice(cell_type.nodes))
                    nodes, thickness = elements.nodes[chosen][:, order], at_corners[chosen]
                    tapered.append(np.ptp(thickness, axis=1) > 0)
                    mean = np.where(tapered[-1], thickness.mean(axis=1), thickness[:, 0])
                    blocks.append(Block(cell_type, elements.ids[chosen], nodes, mean))
                    properties.append(elements.properties[chosen])

        try:
            points = self.systems.points()
        except ValueError as error:
            raise InputError(str(error), path, "GRID", "Correct the coordinate system") from error
        mesh = assemble_mesh(path, bulk.node_ids, points, blocks)
        self.mesh: Mesh = replace(mesh, element_sets=_sets(np.concatenate(properties)))
        self.skipped = {kind: count for kind, count in skipped.items() if count}
        self.layered_ids = np.concatenate(layered)
        self.is_tapered = np.concatenate(tapered)
        if incomplete:
            self.notes.append(
                f"{incomplete} elements lack some mid-side nodes, and are read by their corners."
            )


def _corner_thickness(bulk: Bulk, elements: Elements) -> np.ndarray:
    rows = positions_of(elements.properties, bulk.shell_properties)
    of_property = np.append(bulk.shell_thickness, np.nan)[rows, None]
    if elements.corner_thickness is None or elements.is_relative is None:
        return of_property
    scale = np.where(elements.is_relative[:, None], of_property, 1.0)
    with np.errstate(all="ignore"):
        given = elements.corner_thickness
        thickness = np.where(given > 0, given * scale, of_property)
    return np.where(np.abs(thickness) < np.finfo(np.float32).max, thickness, np.nan)


def _sets(properties: np.ndarray) -> dict[str, np.ndarray]:
    order = np.argsort(properties, kind="stable")
    numbers, starts = np.unique(properties[order], return_index=True)
    parts = np.split(order, starts)[1:]
    return {f"property={number}": part for number, part in zip(numbers, parts, strict=True)}
