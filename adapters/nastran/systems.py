"""Nastran's coordinate systems. Bad definitions raise ValueError."""

from dataclasses import dataclass

import numpy as np

from weldtoe.adapters.assembly import UNKNOWN, positions_of

BASIC = 0
SYSTEM_CARDS = ("CORD1R", "CORD1C", "CORD1S", "CORD2R", "CORD2C", "CORD2S")
_DEEPEST_NESTING = 100


@dataclass(frozen=True, eq=False)
class SystemCard:
    """A system's origin, a point on its z axis and a point in its xz plane.

    Attributes:
        name: such as CORD2R; the last letter is rectangular, cylindrical or spherical.
        points: for CORD2, their (3, 3) coordinates in `reference`; for CORD1, three node ids.
    """

    name: str
    points: np.ndarray
    reference: int = BASIC


@dataclass(frozen=True, eq=False)
class System:
    """Its kind (R, C or S), its origin, and its axes as rows, in the basic system."""

    kind: str
    origin: np.ndarray
    axes: np.ndarray

    def to_basic(self, coordinates: np.ndarray) -> np.ndarray:
        """(n, 3) from x y z, from R θ z, or from R θ φ; angles in degrees."""
        if self.kind != "R":
            radius, theta, third = coordinates.T
            cos, sin, phi = np.cos(np.radians(theta)), np.sin(np.radians(theta)), np.radians(third)
            coordinates = np.column_stack(
                [radius * cos, radius * sin, third]
                if self.kind == "C"
                else [radius * sin * np.cos(phi), radius * sin * np.sin(phi), radius * cos]
            )
        return self.origin + coordinates @ self.axes


class Systems:
    """The systems of a model, each worked out when it is first needed."""

    def __init__(
        self,
        cards: dict[int, SystemCard],
        node_ids: np.ndarray,
        node_systems: np.ndarray,
        coordinates: np.ndarray,
    ) -> None:
        self._cards = cards
        self._node_ids, self._node_systems, self._coordinates = node_ids, node_systems, coordinates
        self._known = {BASIC: System("R", np.zeros(3), np.eye(3))}

    def points(self, nodes: np.ndarray | slice = slice(None), depth: int = 0) -> np.ndarray:
        """(nodes, 3) basic coordinates."""
        points, systems = self._coordinates[nodes].astype(float), self._node_systems[nodes]
        for number in np.unique(systems[systems != BASIC]).tolist():
            with np.errstate(all="ignore"):
                chosen = systems == number
                points[chosen] = self.get(number, depth).to_basic(points[chosen])
        return points

    def get(self, number: int, depth: int = 0) -> System:
        if number not in self._known:
            if number not in self._cards:
                raise ValueError(f"coordinate system {number} is not a CORD1 or CORD2 of the model")
            if depth > _DEEPEST_NESTING:
                raise ValueError(f"coordinate system {number} is defined through itself")
            with np.errstate(all="ignore"):
                self._known[number] = self._work_out(number, depth + 1)
        return self._known[number]

    def _work_out(self, number: int, depth: int) -> System:
        card = self._cards[number]
        if card.name.startswith("CORD2"):
            origin, on_z, in_xz = self.get(card.reference, depth).to_basic(card.points)
        else:
            nodes = positions_of(card.points, self._node_ids)
            if (nodes == UNKNOWN).any():
                raise ValueError(f"coordinate system {number} names a node that is not defined")
            origin, on_z, in_xz = self.points(nodes, depth)
        z = on_z - origin
        y = np.cross(z, in_xz - origin)
        axes = np.array([np.cross(y, z), y, z])
        axes = axes / np.linalg.norm(axes, axis=1, keepdims=True)
        if not np.isfinite(axes).all():
            raise ValueError(f"the three points of coordinate system {number} span no plane")
        return System(card.name[-1], origin, axes)
