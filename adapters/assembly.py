"""Builds a `Mesh` from what solvers list: nodes, elements and sets, all by id."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import CellType, Mesh

UNKNOWN = -1


class Block(NamedTuple):
    """Elements of one type.

    Attributes:
        cell_type: their type.
        element_ids: (n,) the solver's ids.
        node_ids: (n, cell_type.nodes) the solver's ids, in VTK's order.
        thickness: (n,) or one number, for shells.
    """

    cell_type: CellType
    element_ids: np.ndarray
    node_ids: np.ndarray
    thickness: np.ndarray | float = np.nan


def positions_of(wanted: np.ndarray, ids: np.ndarray) -> np.ndarray:
    """The position in `ids` of each of `wanted` (any shape), or `UNKNOWN`."""
    wanted = np.asarray(wanted, dtype=np.int64)
    if not len(ids):
        return np.full(wanted.shape, UNKNOWN)
    lowest, highest = int(ids.min()), int(ids.max())
    if highest - lowest <= 8 * (len(ids) + wanted.size):
        # A look-up table is many times faster than a search. Its two ends catch strays.
        table = np.full(highest - lowest + 3, UNKNOWN)
        table[ids - (lowest - 1)] = np.arange(len(ids))
        return table.take(wanted - (lowest - 1), mode="clip")
    order = np.argsort(ids, kind="stable")
    found = order.take(np.searchsorted(ids[order], wanted), mode="clip")
    return np.where(ids[found] == wanted, found, UNKNOWN)


def assemble_mesh(
    path: Path | None,
    node_ids: np.ndarray,
    points: np.ndarray,
    blocks: Iterable[Block],
    element_sets: Mapping[str, np.ndarray] | None = None,
    node_sets: Mapping[str, np.ndarray] | None = None,
) -> Mesh:
    """The mesh whose cells are the blocks' elements, in the order given.

    Sets are given by id. Members that are not in the mesh (beams, say) are dropped, and so is a
    set that has none left. `path` is for the messages.
    """
    node_ids = np.asarray(node_ids, dtype=np.int64)
    filled = [Block(*block) for block in blocks if len(block[1])]
    element_ids = _joined([block.element_ids for block in filled], np.int64)
    _refuse_repeats(node_ids, "node", path)
    _refuse_repeats(element_ids, "element", path)
    counts = [len(block.element_ids) for block in filled]
    listed = _joined([block.node_ids for block in filled], np.int64)
    mesh = Mesh(
        points=np.asarray(points, dtype=np.float64),
        cell_types=np.repeat([block.cell_type for block in filled], counts).astype(np.uint8),
        connectivity=positions_of(listed, node_ids),
        node_ids=node_ids,
        element_ids=element_ids,
        thickness=_joined(
            [np.broadcast_to(block.thickness, len(block.element_ids)) for block in filled], float
        ),
        element_sets=sets_by_position(element_sets or {}, element_ids),
        node_sets=sets_by_position(node_sets or {}, node_ids),
    )
    if len(strays := np.flatnonzero(mesh.connectivity == UNKNOWN)):
        cell = np.searchsorted(mesh.offsets, strays[0], side="right") - 1
        raise InputError(
            f"its node {listed[strays[0]]} is not defined",
            path,
            f"element {element_ids[cell]}",
            "Check that the file is complete",
        )
    return mesh


def sets_by_position(sets: Mapping[str, np.ndarray], ids: np.ndarray) -> dict[str, np.ndarray]:
    """Sets of ids as sorted positions in `ids`, without unknown members and empty sets."""
    if not sets:
        return {}
    found = positions_of(_joined(list(sets.values()), np.int64), ids)
    parts = np.split(found, np.cumsum([np.size(members) for members in sets.values()])[:-1])
    known = (np.unique(part[part != UNKNOWN]) for part in parts)
    return {name: members for name, members in zip(sets, known, strict=True) if len(members)}


def _joined(arrays: list[np.ndarray], dtype: type) -> np.ndarray:
    return np.concatenate([np.empty(0, dtype), *(np.ravel(a).astype(dtype) for a in arrays)])


def _refuse_repeats(ids: np.ndarray, kind: str, path: Path | None) -> None:
    ordered = np.sort(ids)
    if len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
        raise InputError(
            "it is defined twice", path, f"{kind} {repeated[0]}", f"Give each {kind} its own id"
        )
