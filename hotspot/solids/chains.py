"""Sides of the skin, joined into lines."""

import numpy as np

from weldtoe.hotspot.chains import groups
from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.skin import Skin
from weldtoe.hotspot.vectors import angle_about, unit

_MOST_FACES_AT_A_NODE = 40


def position_in(sides: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Where each of `wanted` is in the sorted `sides`, or `ABSENT`."""
    at = np.searchsorted(sides, wanted)
    return np.where(np.append(sides, ABSENT - 1)[at] == wanted, at, ABSENT)


def successors(skin: Skin, sides: np.ndarray, is_border: np.ndarray) -> tuple[np.ndarray, ...]:
    """What follows each of the sorted `sides` along the border of its surface.

    Returns:
        (n,) its position in `sides`, or `ABSENT`; and (n,) the degrees by which the line bends
        there, positive away from the surface, as round the end of an attachment.
    """
    after = skin.following[sides]
    for _ in range(_MOST_FACES_AT_A_NODE):
        inner = ~is_border[after]
        after[inner] = skin.following[skin.twin[after[inner]]]
    following = np.where(after == skin.twin[sides], ABSENT, position_in(sides, after))
    normal, chord = skin.frame(sides)[2], skin.chord(sides)
    bend = angle_about(unit(normal + normal[following]), chord[following], chord)
    return following, np.where(following == ABSENT, 0, bend)


def linked(*links: np.ndarray) -> np.ndarray:
    """(n,) a number shared by linked items. Each (n,) link names another item, or is `ABSENT`."""
    table = np.stack(links)
    which, item = np.nonzero(table != ABSENT)
    return groups(np.column_stack([item, table[which, item]]), len(links[0]))


def group_mean(group: np.ndarray, values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """(n,) the weighted mean of `values` over each item's group; 0 where it has no weight."""
    total = np.maximum(np.bincount(group, weights), 1e-300)
    return (np.bincount(group, weights * values) / total)[group]


def least_in_group(group: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The item with the least value in each group, in the order of the groups."""
    order = np.lexsort((values, group))
    return order[np.diff(group[order], prepend=-1) != 0]


def distance_along(following: np.ndarray, lengths: np.ndarray, rank: np.ndarray) -> np.ndarray:
    """(n,) from the start of each item's line to its own. A loop ends at its least `rank`."""
    before = np.full(len(following), ABSENT)
    goes_on = following != ABSENT
    goes_on[least_in_group(linked(following), np.where(goes_on, rank, -np.inf))] = False
    before[following[goes_on]] = np.flatnonzero(goes_on)
    distance = np.where(before == ABSENT, 0, lengths[before])
    while len(inner := np.flatnonzero(before != ABSENT)):
        distance[inner] += distance[before[inner]]
        before[inner] = before[before[inner]]
    return distance
