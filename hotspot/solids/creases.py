"""The re-entrant edges of a skin, without those that only facet a curved surface."""

import numpy as np

from weldtoe.hotspot.solids.chains import group_mean, linked, position_in, successors
from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.paths import trace
from weldtoe.hotspot.solids.skin import SHARP, Skin
from weldtoe.hotspot.vectors import norm

LEAST_TURN = 10.0
_SLIT_TURN = 165.0
"""Beyond this the edge is the tip of an unfused root."""
_COARSEST_FACET = 50.0
_HOLE_RIM = 70.0
_CREASED_SHARE = 0.9
_LOPSIDED = 0.35
"""The length of the mean normal of a wall that goes only part of the way round."""
_FEWEST_EDGES = 5
"""Of a shallow crease that fades out. Triangles on a curved surface make shorter ones."""


def find_creases(skin: Skin) -> np.ndarray:
    """Both sides of every crease, sorted."""
    sides = np.flatnonzero((skin.turn >= LEAST_TURN) & (skin.turn < _SLIT_TURN))
    if not len(sides):
        return sides
    turn, twin = skin.turn[sides], position_in(sides, skin.twin[sides])
    is_sharp = np.abs(skin.turn) >= SHARP
    following, bend = successors(skin, sides, is_sharp | (skin.turn >= LEAST_TURN))
    is_alike = np.abs(np.log(turn / turn[following])) < np.log(2)
    line = linked(np.where((np.abs(bend) < SHARP) & is_alike, following, ABSENT), twin)

    length = skin.length(sides)
    is_facet = group_mean(line, _is_facet(skin, sides, twin), length) > 0.5
    is_shallow = group_mean(line, turn, length) < SHARP
    at_sharp_edge = np.isin(skin.start[sides], skin.start[is_sharp])
    is_anchored = np.bincount(line, at_sharp_edge)[line] >= 2
    is_stray = is_shallow & ~is_anchored & (np.bincount(line)[line] < 2 * _FEWEST_EDGES)
    return sides[~is_facet & ~is_stray & ~_is_in_hole(skin, sides)]


def _is_in_hole(skin: Skin, sides: np.ndarray) -> np.ndarray:
    """A coarse hole's wall is creased all over, where a joint has plain plate beside its toes."""
    is_smooth = np.abs(skin.turn) < _HOLE_RIM
    wall = linked(*np.where(is_smooth, skin.twin // 4, ABSENT).reshape(-1, 4).T)
    is_creased = (is_smooth & (skin.turn >= LEAST_TURN)).reshape(-1, 4).any(axis=1)
    is_creased = group_mean(wall, is_creased, np.ones(len(wall))) > _CREASED_SHARE
    # Coarse joints are creased all over too, but only a hole closes on itself.
    faces = sides // 4
    normal = skin.frame(sides)[2]
    mean = [group_mean(wall[faces], part, skin.length(sides)) for part in normal.T]
    return is_smooth[sides] & is_creased[faces] & (norm(np.column_stack(mean)) < _LOPSIDED)


def _is_facet(skin: Skin, sides: np.ndarray, twin: np.ndarray) -> np.ndarray:
    """A radius turns three times or more at even steps, where a fillet turns twice."""
    turn = skin.turn[sides]
    width = skin.extent(sides // 4, skin.frame(sides)[1])
    reach = np.where(turn < _COARSEST_FACET, 3 * np.maximum(width, width[twin]), 0)
    paths = trace(skin, sides, reach, np.abs(skin.turn), 0.25 * turn)
    next_turn = np.where(paths.stop == ABSENT, 0, skin.turn[paths.stop])
    goes_on = (next_turn > 0) & (next_turn < _COARSEST_FACET)
    # Two fillets with a strip of plate between them also turn by 45° each time, but unevenly.
    is_even = paths.length <= np.where(turn < SHARP, 4, 1.3) * paths.length[twin]
    is_inner = goes_on & goes_on[twin] & is_even & is_even[twin]

    neighbour = position_in(sides, paths.stop)
    runs_out = (neighbour != ABSENT) & is_inner[neighbour] & (turn < np.minimum(next_turn, SHARP))
    return is_inner | runs_out | runs_out[twin]
