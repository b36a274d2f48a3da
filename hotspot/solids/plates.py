"""Tells a plate's surface from a weld's face, on both sides of each crease."""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.solids.chains import group_mean, linked, position_in, successors
from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.paths import Paths, trace
from weldtoe.hotspot.solids.skin import SHARP, Skin
from weldtoe.hotspot.solids.thickness import Soundings, sound
from weldtoe.hotspot.vectors import dot, unit

_STEEPEST_FLANK = 80.0
_WIDEST_WELD = 3.0
"""Times the depth of steel below its face, taken as one to two plate thicknesses."""
_LEAST_ROOM = 0.5
"""Thicknesses from the crease to a free edge. A lower face is a plate's end, not its surface."""


@dataclass(frozen=True, eq=False)
class Creases:
    """n sides of creases.

    Attributes:
        sides: (n,) sorted.
        is_toe: (n,) whether the side lies on a plate.
        is_edge: (n,) whether it lies on the plate's edge face.
        is_unexplained: (n,) whether neither side of the crease is a plate's or a weld's.
        thickness: (n,) of the plate.
        opposite: (n,) the position of the side across the weld, or `ABSENT`.
        following: (n,) as `successors` gives it.
        bend: (n,) likewise.
    """

    sides: np.ndarray
    is_toe: np.ndarray
    is_edge: np.ndarray
    is_unexplained: np.ndarray
    thickness: np.ndarray
    opposite: np.ndarray
    following: np.ndarray
    bend: np.ndarray


def classify(skin: Skin, sides: np.ndarray, is_added: np.ndarray) -> Creases:
    """Judges the sorted `sides`, which come in pairs. The user has declared some to be toes."""
    twin, length = position_in(sides, skin.twin[sides]), skin.length(sides)
    is_border = np.abs(skin.turn) >= SHARP
    is_border[sides] = True
    following, bend = successors(skin, sides, is_border)
    solid = sound(skin, sides)

    known = np.where(np.isfinite(solid.thickness), solid.thickness, 0)
    runs = trace(skin, sides, 2 * _WIDEST_WELD * np.maximum(known, known[twin]), is_border, 1)
    far_side = position_in(sides, runs.stop)
    is_cramped = (far_side == ABSENT) & (runs.length < _LEAST_ROOM * solid.thickness)
    is_plate = np.isfinite(solid.thickness) & ~is_cramped

    chord = unit(skin.chord(sides))
    far_side[dot(chord, chord[far_side]) > -np.cos(np.radians(SHARP))] = ABSENT
    is_weld = _is_weld_face(skin.turn[sides], twin, far_side, solid, runs, is_plate)
    # A face is one thing all over, also where its own ends and mitres hide that.
    beyond = np.where(is_border, ABSENT, skin.twin // 4).reshape(-1, 4)
    patch = linked(*beyond.T)[sides // 4]
    share = group_mean(patch, is_weld, length)
    is_weld = (share > 0.6) | (is_weld & ((share > 0.4) | ~solid.is_backed))
    in_root = solid.in_gap | solid.in_gap[twin]
    is_toe = is_plate & ~is_weld & ~in_root

    # A few rays may miss the back of a coarsely faceted plate, or of one with much behind it.
    line = linked(np.where(np.abs(bend) < SHARP, following, ABSENT))
    usual = group_mean(line, known, length * is_toe)
    is_missed = ~is_plate & ~is_weld & ~in_root & (solid.thickness > 2 * usual)
    is_missed &= group_mean(line, is_toe, length) > 0.5
    thickness = np.where(is_missed, usual, solid.thickness)
    thickness = np.where(np.isinf(thickness), solid.depth, thickness)
    is_toe |= is_missed | (is_added & ~is_weld & np.isfinite(thickness))

    across = np.where(far_side[twin] == ABSENT, ABSENT, twin[far_side[twin]])
    is_known = is_toe | is_weld | in_root
    return Creases(
        sides=sides,
        is_toe=is_toe,
        is_edge=solid.is_edge,
        is_unexplained=~is_known & ~is_known[twin],
        thickness=thickness,
        opposite=np.where(is_toe[twin], twin, np.where(is_weld[twin], across, ABSENT)),
        following=following,
        bend=bend,
    )


def _is_weld_face(
    turn: np.ndarray,
    twin: np.ndarray,
    far_side: np.ndarray,
    solid: Soundings,
    runs: Paths,
    is_plate: np.ndarray,
) -> np.ndarray:
    """A weld's face is a narrow strip that rises at a slope from a plate."""
    plate = solid.thickness[twin]
    is_strip = runs.length < _WIDEST_WELD * np.clip(solid.depth, plate, 2 * plate)
    is_narrower = runs.length < runs.length[twin]
    backed = solid.is_backed
    # The fillets of a cruciform joint lie back to back, like the two surfaces of a plate.
    loses = np.where(
        backed, backed[twin] & is_narrower & (far_side != ABSENT), backed[twin] | is_narrower
    )
    is_weld = (turn > 0) & (turn < _STEEPEST_FLANK) & is_plate[twin] & is_strip & loses
    is_weld[far_side[is_weld & (far_side != ABSENT)]] = True
    return is_weld
