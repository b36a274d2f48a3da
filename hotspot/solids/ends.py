"""Where a toe wraps round the end of an attachment."""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.solids.chains import distance_along, least_in_group, linked
from weldtoe.hotspot.solids.faces import ABSENT

_CORNER = 12.0
_TIGHT_RADIUS = 5.0
"""In thicknesses. A toe that bends more tightly is turning a corner, however fine the mesh."""
_LONGEST_END = 12.0
"""In thicknesses."""
_U_TURN = (150.0, 210.0)
_ELONGATION = 1.1
_END_SECTOR = 50.0
"""Degrees from the attachment's axis."""
_MOST_STRETCHES = 100


@dataclass(frozen=True, eq=False)
class Ends:
    """The ends among n toe edges.

    Attributes:
        is_end: (n,) whether an edge lies beyond an attachment's end.
        middle: (ends,) the edge that holds the middle of each end.
        share: (ends,) how far along that edge the middle is.
    """

    is_end: np.ndarray
    middle: np.ndarray
    share: np.ndarray


def find_ends(
    following: np.ndarray, bend: np.ndarray, length: np.ndarray, thickness: np.ndarray
) -> Ends:
    """An end is a U-turn between two straight flanks that are both longer than it.

    All arguments are (n,), for edges joined as by `successors`.
    """
    tight = np.degrees((length + length[following]) / 2 / (_TIGHT_RADIUS * thickness))
    is_last = (following == ABSENT) | (np.abs(bend) > np.minimum(_CORNER, np.maximum(tight, 1)))
    within = np.where(is_last, ABSENT, following)
    stretch = linked(within)
    last = least_in_group(stretch, ~is_last)
    after = np.where(following[last] == ABSENT, ABSENT, stretch[following[last]])
    span, corner = np.bincount(stretch, length), bend[last]
    longest = _LONGEST_END * thickness[last]

    # For each stretch inside an end: its heading from the axis, and its start from the middle.
    heading, offset = np.full((2, len(span)), np.nan)
    flank = np.flatnonzero(after != ABSENT)
    here, turned, gap = after[flank], corner[flank], np.zeros(len(flank))
    passed: list[tuple[np.ndarray, ...]] = []
    for _ in range(_MOST_STRETCHES):
        room = np.minimum(span[flank] / _ELONGATION, longest[flank])
        is_flank = (turned > _U_TURN[0]) & (turned < _U_TURN[1]) & (_ELONGATION * gap < span[here])
        axis, half = np.full((2, len(span)), np.nan)
        axis[flank[is_flank]], half[flank[is_flank]] = turned[is_flank] / 2, gap[is_flank] / 2
        for origin, inner, its_turn, its_gap in passed if is_flank.any() else ():
            done = ~np.isnan(axis[origin])
            heading[inner[done]] = (its_turn - axis[origin])[done]
            offset[inner[done]] = (its_gap - half[origin])[done]
        going = ~is_flank & (after[here] != ABSENT) & (gap + span[here] < room) & (turned > 0)
        flank, here, turned, gap = flank[going], here[going], turned[going], gap[going]
        passed.append((flank, here, turned, gap))
        here, turned, gap = after[here], turned + corner[here], gap + span[here]

    is_end = (np.abs(heading) < _END_SECTOR) | _is_half_end(after, corner, span, longest)
    share = -(offset[stretch] + distance_along(within, length, -bend)) / length
    # A middle on a node goes to the edge that starts there.
    middle = np.flatnonzero((share > -1e-3) & (share <= 1 - 1e-3) & is_end[stretch])
    return Ends(is_end[stretch], middle, np.maximum(share[middle], 0))


def _is_half_end(
    after: np.ndarray, corner: np.ndarray, span: np.ndarray, longest: np.ndarray
) -> np.ndarray:
    """A plane of symmetry along the attachment leaves a short stretch square to one flank."""
    is_half = np.zeros(len(span), dtype=bool)
    first = np.flatnonzero((after != ABSENT) & (np.abs(corner - 90) < _CORNER))
    second = after[first]
    is_open = (after == ABSENT) | ~np.isin(np.arange(len(span)), after)
    for end, flank in ((first, second), (second, first)):
        is_short = 2 * span[end] < np.minimum(span[flank] / _ELONGATION, longest[end])
        is_half[end[is_short & is_open[end]]] = True
    return is_half
