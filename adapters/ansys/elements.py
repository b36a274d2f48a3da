"""The shells and solids among an RST file's elements."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from weldtoe.adapters.assembly import UNKNOWN, Block, assemble_mesh, positions_of
from weldtoe.adapters.mesh import CellType, Mesh

_TYPE, _REAL, _SECTION, _ESYS, _DEAD, _ID, _NODES = 1, 2, 3, 4, 5, 8, 10
_SHELLS = (181, 281)
_BRICKS = (45, 95, 185, 186, 226)
_TETS = (92, 187, 227, 285)
_SHELL_SECTION = 2
_SKIPPED = {
    "beam": (4, 44, 188, 189, 288, 289, 290),
    "link": (8, 10, 180),
    "spring": (14, 39, 40, 250),
    "mass": (21,),
    "constraint": (184,),
    "contact": tuple(range(169, 179)),
    "load or mesh-only": (153, 154, 156, 200, 201),
    "legacy shell (SHELL43, 63, 93)": (43, 63, 93),
    "solid shell (SOLSH190)": (190,),
}


@dataclass(frozen=True, eq=False)
class Group:
    """Elements of one shape.

    Attributes:
        cells: their positions in the mesh.
        rows: their positions in the file.
        corners: which of the points of a stress record are their corners.
        points: the number of points in a stress record, for one face.
        is_shell: whether they are shells.
        is_membrane: (n,) true for shells with no bending, KEYOPT(1) = 1.
        stores_layers: (n,) true for shells with KEYOPT(8) > 0.
        has_section: (n,) false for shells given by real constants.
        has_own_axes: (n,) true where an ESYS is set.
        is_dead: (n,) true for killed elements.
    """

    cells: np.ndarray
    rows: np.ndarray
    corners: list[int]
    points: int
    is_shell: bool
    is_membrane: np.ndarray
    stores_layers: np.ndarray
    has_section: np.ndarray
    has_own_axes: np.ndarray
    is_dead: np.ndarray


def read_elements(
    path: Path, model: dict[str, np.ndarray]
) -> tuple[Mesh, list[Group], dict[str, int]]:
    """The mesh, its groups, and the count of what is left out."""
    elements, types = model["elements"], model["types"]
    described = _rows_of(types, elements[:, _TYPE], types[:, 0])
    routine, keyopt = described[:, 1], described[:, 1:]  # so that keyopt[:, 8] is KEYOPT(8)
    sections = model["sections"][model["sections"][:, 1] == _SHELL_SECTION]
    section = _rows_of(sections, elements[:, _SECTION], sections[:, 0].astype(int))
    has_section = section[:, 0] != 0
    reals = _rows_of(model["reals"], elements[:, _REAL], model["real_numbers"])
    at_corners = np.where(reals == 0, reals[:, :1], reals)
    thickness = np.where(has_section, section[:, 4], at_corners.mean(axis=1))

    nodes = elements[:, _NODES:]
    shell, brick = np.isin(routine, _SHELLS), np.isin(routine, _BRICKS)
    left_out = {
        "layered shell": shell & (section[:, 5] > 1),
        "layered solid": np.isin(routine, (185, 186)) & (keyopt[:, 3] == 1),
    }
    shell &= ~left_out["layered shell"]
    brick &= ~left_out["layered solid"]
    # A brick or a quadrilateral takes another shape by repeating nodes.
    three_sided, pointed = nodes[:, 2] == nodes[:, 3], nodes[:, 4] == nodes[:, 5]
    left_out["pyramid"] = brick & pointed & ~three_sided
    left_out |= {kind: np.isin(routine, routines) for kind, routines in _SKIPPED.items()}
    cell = CellType
    shapes = (
        (shell & ~three_sided, 4, cell.QUAD4, cell.QUAD8, [*range(8)]),
        (shell & three_sided, 4, cell.TRI3, cell.TRI6, [0, 1, 2, 4, 5, 7]),
        (np.isin(routine, _TETS), 4, cell.TET4, cell.TET10, [*range(10)]),
        (brick & ~three_sided & ~pointed, 8, cell.HEX8, cell.HEX20, [*range(20)]),
        (
            brick & three_sided & pointed,
            8,
            cell.TET4,
            cell.TET10,
            [0, 1, 2, 4, 8, 9, 11, 16, 17, 18],
        ),
        (
            brick & three_sided & ~pointed,
            8,
            cell.WEDGE6,
            cell.WEDGE15,
            [0, 1, 2, 4, 5, 6, 8, 9, 11, 12, 13, 15, 16, 17, 18],
        ),
    )
    blocks: list[Block] = []
    groups: list[Group] = []
    for chosen, points, linear, quadratic, order in shapes:
        is_complete = (nodes[:, order] > 0).all(axis=1)
        for cell_type, fits in ((linear, ~is_complete), (quadratic, is_complete)):
            if not len(rows := np.flatnonzero(chosen & fits)):
                continue
            first, is_shell = sum(len(group.rows) for group in groups), bool(shell[rows[0]])
            listed = nodes[rows][:, order[: cell_type.nodes]]
            blocks.append(
                Block(
                    cell_type, elements[rows, _ID], listed, thickness[rows] if is_shell else np.nan
                )
            )
            groups.append(
                Group(
                    cells=first + np.arange(len(rows)),
                    rows=rows,
                    corners=order[: linear.corners],
                    points=points,
                    is_shell=is_shell,
                    is_membrane=keyopt[rows, 1] == 1,
                    stores_layers=keyopt[rows, 8] > 0,
                    has_section=has_section[rows],
                    has_own_axes=elements[rows, _ESYS] != 0,
                    is_dead=elements[rows, _DEAD] == 1,
                )
            )
    is_known = np.any([*left_out.values(), *(shape[0] for shape in shapes)], axis=0)
    skipped = {kind: int(mask.sum()) for kind, mask in left_out.items() if mask.any()}
    skipped |= {f"element type {r}": n for r, n in Counter(routine[~is_known].tolist()).items()}
    sets = _sets(model, "element set "), _sets(model, "node set ")
    mesh = assemble_mesh(path, model["node_ids"], model["nodes"][:, :3], blocks, *sets)
    return mesh, groups, skipped


def _rows_of(table: np.ndarray, wanted: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """The row of `table` for each of `wanted`; zeros where there is none."""
    found = positions_of(wanted, numbers)
    padded = np.concatenate([table, np.zeros((1, table.shape[1]), table.dtype)])
    return padded[np.where(found == UNKNOWN, len(table), found)]


def _sets(model: dict[str, np.ndarray], prefix: str) -> dict[str, np.ndarray]:
    return {
        bytes.fromhex(key.removeprefix(prefix)).decode(): members
        for key, members in model.items()
        if key.startswith(prefix)
    }
