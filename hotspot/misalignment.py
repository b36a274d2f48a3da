"""The stress concentration from plates that are out of line, which an FE model lacks."""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.spots import HotSpots, Joint, Kind


@dataclass(frozen=True)
class Misalignment:
    """In mm, but `allowance` is δ0 over the thinner plate's thickness."""

    offset: float
    allowance: float = 0.0
    flush: bool = True
    diameter: float | None = None
    weld_width: float = 0.0


def misalignment_scf(spots: HotSpots, rows: np.ndarray, given: Misalignment) -> np.ndarray:
    """1 + 6 · share · (δm + δt − δ0) / t for side hot spots of butts and four-plate joints.

    The force in the plates times their offset is a moment, of which the assessed plate takes
    1 / (1 + (T/t)^1.5) at a butt and t³ / Σt³ at a cruciform. A solid counts as a butt of equal
    plates. In a pipe, the girth-weld formula of DNV-RP-C203 holds instead at a butt.
    """
    facing, own = spots.facing.take(rows), spots.thickness[rows]
    joint = spots.welds.joint[spots.weld[rows]]
    is_solid = joint == Joint.SOLID
    other = np.where(is_solid, own, facing.opposite_thickness)
    share = np.where(is_solid, 0.5, facing.moment_share)
    thinner = np.minimum(own, other)
    if given.diameter:
        slenderness = np.log10(given.diameter / thinner)
        exponent = 1.5 - 1 / slenderness + 3 / slenderness**2
        decay = 1.82 * given.weld_width / np.sqrt(given.diameter * thinner)
        decay /= 1 + (np.maximum(own, other) / thinner) ** exponent
        in_pipe = np.exp(-decay) / (1 + (other / own) ** exponent)
        share = np.where(is_solid | (joint == Joint.BUTT), in_pipe, share)
    offset = given.offset + given.flush * np.abs(own - other) / 2 - given.allowance * thinner
    return np.where(spots.kind[rows] == Kind.SIDE, np.fmax(1 + 6 * share * offset / own, 1), 1)
