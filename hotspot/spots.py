"""Welds and their hot spots, as arrays. Lengths are in mm."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np


class Kind(IntEnum):
    """Where a hot spot lies."""

    SIDE = 0
    END = 1
    EDGE = 2


class Joint(IntEnum):
    """How the plates of a weld meet."""

    TEE = 0
    CRUCIFORM = 1
    SKEW = 2
    CORNER = 3
    BUTT = 4
    SOLID = 5


@dataclass(frozen=True, eq=False)
class Welds:
    """The welds of a mesh.

    Attributes:
        names: (welds,) text.
        joint: (welds,) `Joint` codes.
        length: (welds,).
    """

    names: np.ndarray
    joint: np.ndarray
    length: np.ndarray


@dataclass(frozen=True, eq=False)
class HotSpots:
    """The hot spots of a mesh, whatever its loads.

    Attributes:
        welds: the welds that they lie on.
        weld: (n,) position in `welds`.
        toe: (n,) a number shared by the hot spots of one toe.
        kind: (n,) `Kind` codes.
        cell: (n,) the cell of the assessed plate at the hot spot.
        position: (n, 3) on the intersection line for shells, on the toe for solids.
        direction: (n, 3) unit vector towards the read-out point.
        normal: (n, 3) unit vector out of the assessed face.
        thickness: (n,) of the assessed plate.
        station: (n,) distance along the weld.
        edge: (n, 2) the nodes of the stretch of weld that the hot spot stands for, as positions
            in the mesh's points.
        twin_of: (n,) its own index, except that the second side of a weld's extension names the
            first. Both sides are assessed, and the worse is reported.
        flags: (n,) `Flag` bits that follow from geometry alone.
        notes: warnings for the user.
    """

    welds: Welds
    weld: np.ndarray
    toe: np.ndarray
    kind: np.ndarray
    cell: np.ndarray
    position: np.ndarray
    direction: np.ndarray
    normal: np.ndarray
    thickness: np.ndarray
    station: np.ndarray
    edge: np.ndarray
    twin_of: np.ndarray
    flags: np.ndarray
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.weld)
