"""Welds and their hot spots, as arrays. Lengths are in mm."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import partial
from typing import Any

import numpy as np

FREE_EDGE = -1
WELD_EDGE = -2

_NO_NUMBERS = partial(np.empty, 0)
_PER_HOT_SPOT = (
    *("weld", "toe", "kind", "cell", "position", "direction", "normal", "thickness", "station"),
    *("edge", "twin_of", "flags"),
)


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
class Facing:
    """The other plates at each `side` hot spot of a shell. All are (n,), and NaN elsewhere.

    Attributes:
        angle: in degrees, to the plate that the assessed face looks at.
        thickness: of that plate.
        moment_share: the assessed plate's part of the moment from a misalignment; 0 unless the
            joint is a butt or has four plates.
        opposite_thickness: of the plate in line with the assessed one, at such a joint.
    """

    angle: np.ndarray = field(default_factory=_NO_NUMBERS)
    thickness: np.ndarray = field(default_factory=_NO_NUMBERS)
    moment_share: np.ndarray = field(default_factory=_NO_NUMBERS)
    opposite_thickness: np.ndarray = field(default_factory=_NO_NUMBERS)

    def padded(self, count: int) -> "Facing":
        more = np.full(count - len(self.angle), np.nan)
        return Facing(*(np.concatenate([values, more]) for values in vars(self).values()))

    def take(self, rows: np.ndarray) -> "Facing":
        return Facing(*(values[rows] for values in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Plating:
    """How the shells hang together, by their sides: number ``4 * cell + k`` starts at corner k.

    Attributes:
        neighbour: (4 * cells,) the next cell's side in the same plate, `FREE_EDGE` or `WELD_EDGE`.
        gaps: (k, 2) sides that follow each other round a welded edge.
        has_toes: (k,) false where those two are the back of one continuous plate.
    """

    neighbour: np.ndarray = field(default_factory=_NO_NUMBERS)
    gaps: np.ndarray = field(default_factory=_NO_NUMBERS)
    has_toes: np.ndarray = field(default_factory=_NO_NUMBERS)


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
        twin_of: (n,) its own index, except that the second side of a weld's extension, or the
            second face at a free edge, names the first. The worse of the two is reported.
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
    facing: Facing = field(default_factory=Facing)
    plating: Plating = field(default_factory=Plating)

    def __len__(self) -> int:
        return len(self.weld)

    @classmethod
    def none(cls, notes: Sequence[str] = ()) -> "HotSpots":
        """No hot spots."""
        whole, real, vectors = np.empty(0, dtype=np.int64), np.empty(0), np.empty((0, 3))
        return cls(
            Welds(np.empty(0, dtype=str), whole, real),
            *(whole, whole, whole, whole, vectors, vectors, vectors, real, real),
            *(whole.reshape(0, 2), whole, whole.astype(np.uint16), tuple(notes)),
        )

    def take(self, rows: np.ndarray) -> "HotSpots":
        """The hot spots `rows`, which hold both of any twins, and only their welds."""
        taken = {name: getattr(self, name)[rows] for name in _PER_HOT_SPOT}
        new_row = np.zeros(len(self), dtype=np.int64)
        new_row[rows] = np.arange(len(rows))
        taken["twin_of"] = new_row[taken["twin_of"]]
        kept, taken["weld"] = _in_order_of_appearance(taken["weld"])
        taken["toe"] = _in_order_of_appearance(taken["toe"])[1]
        welds = Welds(*(values[kept] for values in vars(self.welds).values()))
        return replace(self, welds=welds, facing=self.facing.padded(len(self)).take(rows), **taken)

    def followed_by(self, solids: "HotSpots") -> "HotSpots":
        """These hot spots on shells, and then those on solids."""
        shifts = {"weld": len(self.welds.names), "toe": self.toe.max(initial=-1) + 1}
        shifts["twin_of"] = len(self)
        joined: dict[str, Any] = {
            name: np.concatenate([getattr(self, name), getattr(solids, name) + shifts.get(name, 0)])
            for name in _PER_HOT_SPOT
        }
        parts = zip(vars(self.welds).values(), vars(solids.welds).values(), strict=True)
        welds = Welds(*map(np.concatenate, parts))
        return replace(self, welds=welds, notes=(*self.notes, *solids.notes), **joined)


def _in_order_of_appearance(numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct numbers, and each entry's position among them."""
    first = np.full(numbers.max(initial=-1) + 1, len(numbers))
    np.minimum.at(first, numbers, np.arange(len(numbers)))
    distinct = numbers[np.sort(first[first < len(numbers)])]
    first[distinct] = np.arange(len(distinct))
    return distinct, first[numbers]
