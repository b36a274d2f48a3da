"""What the engineer decides about the welds, and which hot spots a decision means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.mesh import Mesh
from weldtoe.hotspot.spots import HotSpots, Joint, Kind
from weldtoe.hotspot.vectors import dot, norm

Point = tuple[float, float, float]

# A box drawn exactly to a weld must hold it, whatever the rounding of the coordinates.
_BOX_MARGIN_MM = 0.01
_NEAR_THICKNESSES = 3


@dataclass(frozen=True)
class Selection:
    """The hot spots that meet all of the conditions given. `place` names it in errors."""

    place: str
    welds: tuple[str, ...] = ()
    sets: tuple[str, ...] = ()
    between: tuple[str, str] | None = None
    box: tuple[Point, Point] | None = None
    near: Point | None = None
    joint: Joint | None = None
    kind: Kind | None = None

    def matches(self, mesh: Mesh, spots: HotSpots) -> np.ndarray:
        """(n,) a mask, which may be all false."""
        chosen = in_box(self.box, spots.position)
        if self.sets:
            cells, nodes = set_members(self.sets, mesh, f"{self.place}.set")
            chosen &= cells[spots.cell] | nodes[spots.edge].all(axis=1)
        for name in self.between or ():
            chosen &= nodes_of_set(name, mesh, f"{self.place}.between")[spots.edge].all(axis=1)
        if self.welds:
            chosen &= match_names(self.welds, spots.welds.names, f"{self.place}.weld")[spots.weld]
        if self.near is not None:
            chosen &= spots.weld == _nearest_weld(self.near, mesh, spots, f"{self.place}.near")
        if self.joint is not None:
            chosen &= spots.welds.joint[spots.weld] == self.joint
        if self.kind is not None:
            chosen &= spots.kind == self.kind
        return chosen[spots.twin_of] | chosen if self.sets else chosen

    def require(self, mesh: Mesh, spots: HotSpots, what: str) -> np.ndarray:
        """As `matches`, but a selection that matches nothing is an error."""
        chosen = self.matches(mesh, spots)
        if not chosen.any():
            low, high = (np.round(f(spots.position, axis=0), 1).tolist() for f in (np.min, np.max))
            remedy = f"Check its conditions. The hot spots span {low} to {high} mm"
            raise InputError(f"{what} matches no hot spot", None, self.place, remedy)
        return chosen


@dataclass(frozen=True)
class Addition:
    """A weld that the mesh does not show: through nodes or points, or between two sets."""

    place: str
    name: str | None = None
    node_ids: tuple[int, ...] = ()
    points: tuple[Point, ...] = ()
    between: tuple[str, str] | None = None


@dataclass(frozen=True)
class Choices:
    """How welds are found.

    Attributes:
        corner_angle: the least kink, in degrees, that makes a corner joint.
        thickness_step: the least step, in mm, that makes a butt.
    """

    corner_angle: float = 15.0
    thickness_step: float = 0.1
    added: tuple[Addition, ...] = ()
    named: tuple[tuple[str, Selection], ...] = ()
    excluded: tuple[Selection, ...] = ()


def in_box(box: tuple[Point, Point] | None, points: np.ndarray) -> np.ndarray:
    if box is None:
        return np.ones(len(points), dtype=bool)
    low, high = np.sort(box, axis=0)
    return ((points >= low - _BOX_MARGIN_MM) & (points <= high + _BOX_MARGIN_MM)).all(axis=1)


def set_members(names: Sequence[str], mesh: Mesh, place: str) -> tuple[np.ndarray, np.ndarray]:
    """Masks of the cells of the named element sets, and of the nodes of the named node sets."""
    cells = np.zeros(mesh.cell_count, dtype=bool)
    nodes = np.zeros(len(mesh.points), dtype=bool)
    known = [*mesh.element_sets, *mesh.node_sets]
    for given in names:
        # Solvers fold the case of names.
        name = given if given in known else {k.upper(): k for k in known}.get(given.upper())
        if name is None:
            raise InputError(f"the model has no set '{given}'", None, place, suggest(given, known))
        if name in mesh.element_sets:
            cells[mesh.element_sets[name]] = True
        else:
            nodes[mesh.node_sets[name]] = True
    return cells, nodes


def nodes_of_set(name: str, mesh: Mesh, place: str) -> np.ndarray:
    """A mask of the nodes in a node set, or of the elements in an element set."""
    cells, nodes = set_members([name], mesh, place)
    nodes[mesh.connectivity[np.repeat(cells, mesh.node_counts)]] = True
    return nodes


def match_names(
    patterns: Sequence[str], names: np.ndarray, place: str, noun: str = "weld"
) -> np.ndarray:
    """A mask of the `names` that fit any pattern. Each pattern must fit one."""
    chosen = np.zeros(len(names), dtype=bool)
    for pattern in patterns:
        if "*" in pattern:
            # An atomic group for each part: many stars cannot make the search explode.
            first, *parts, last = map(re.escape, pattern.split("*"))
            expression = re.compile(first + "".join(f"(?>.*?{p})" for p in parts) + f".*{last}")
            matches = np.array([bool(expression.fullmatch(name)) for name in names.tolist()])
        else:
            matches = names == pattern
        if not matches.any():
            remedy = suggest(pattern, names.tolist())
            raise InputError(f"no {noun} is named '{pattern}'", None, place, remedy)
        chosen |= matches
    return chosen


def _nearest_weld(point: Point, mesh: Mesh, spots: HotSpots, place: str) -> int:
    start, end = mesh.points[spots.edge[:, 0]], mesh.points[spots.edge[:, 1]]
    span, arm = end - start, np.array(point) - start
    along = np.clip(dot(arm, span) / np.maximum(dot(span, span), 1e-100), 0, 1)
    distance = norm(arm - along[:, None] * span)
    nearest = distance.argmin()
    if distance[nearest] > np.fmax(_NEAR_THICKNESSES * spots.thickness, norm(span) / 2)[nearest]:
        name = spots.welds.names[spots.weld[nearest]]
        cause = f"the nearest weld, {name}, is {distance[nearest]:.0f} mm away"
        raise InputError(cause, None, place, "Give a point on the weld, in mm")
    return int(spots.weld[nearest])
