"""The speeds and headings of a life at sea, matched to the waves that have a transfer function."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.loadings.shares import whole_shares
from weldtoe.loadings.spectral import HeadingSection, SpeedSection
from weldtoe.loadings.transfer import KNOT, Waves
from weldtoe.reliability.loads.waves import spreading_weights, widest_gap

_SAME_SPEED = 0.1 * KNOT
_SAME_HEADING = 0.05
_COARSE_SPREADING, _NO_SPREADING = 45.0, 90.0


@dataclass(frozen=True, eq=False)
class Course:
    """The ship at one speed, with waves from d directions and h mean headings.

    Attributes:
        speed: in m/s.
        by_sea: (s,) its share of the time in each sea state.
        directions: (d,) rising, in degrees.
        waves: for each direction, the positions of its waves by rising frequency.
        headings: (h,) in degrees.
        by_heading: (h,) the share of the time at each.
        spreading: (h, d) the share of each direction in a heading's waves.
    """

    speed: float
    by_sea: np.ndarray
    directions: np.ndarray
    waves: list[np.ndarray]
    headings: np.ndarray
    by_heading: np.ndarray
    spreading: np.ndarray
    warnings: list[str]


def plan_courses(
    waves: Waves,
    speeds: Sequence[SpeedSection],
    headings: Sequence[HeadingSection],
    hs: np.ndarray,
    power: int | None,
    mirror: bool,
) -> Iterator[Course]:
    """One course for each speed. `power` is that of the spreading, and `hs` is (s,) in m."""
    for speed, by_sea, rows in _speeds(waves, speeds, hs):
        by_direction = _by_direction(waves, rows)
        if mirror:
            by_direction = {-key % 360: each for key, each in by_direction.items()} | by_direction
        directions = np.array(sorted(by_direction))
        means, shares = directions, np.full(len(directions), 1 / len(directions))
        warnings = [] if headings else _coverage(directions)
        if headings:
            means = np.array([each.degrees % 360 for each in headings])
            shares = whole_shares([each.fraction for each in headings], "loading.headings")
        if power:
            warnings += _spreading_faults(means, directions)
            spreading = spreading_weights(means, directions, power)
        else:
            spreading = _long_crested(means, directions)
        in_order = [by_direction[key] for key in directions]
        yield Course(speed, by_sea, directions, in_order, means, shares, spreading, warnings)


def _speeds(
    waves: Waves, speeds: Sequence[SpeedSection], hs: np.ndarray
) -> Iterator[tuple[float, np.ndarray, np.ndarray]]:
    """Each speed, its share in each sea state, and its waves."""
    stated = np.unique(waves.speed[~np.isnan(waves.speed)])
    listed = ", ".join(f"{speed / KNOT:.3g}" for speed in stated)
    if stated.size and np.isnan(waves.speed).any():
        raise waves.error("some cases have a speed, and some have none", "Give it for all")
    if not speeds:
        if len(stated) > 1:
            cause = f"there are transfer functions at {listed} knots"
            raise InputError(cause, None, "loading", "Give their shares in speeds")
        yield float(stated.sum()), np.ones(len(hs)), np.arange(len(waves.omega))
        return
    applies = [each.fraction * ((each.hs_m[0] <= hs) & (hs < each.hs_m[1])) for each in speeds]
    for each, shares in zip(speeds, whole_shares(applies, "loading.speeds"), strict=True):
        rows = np.flatnonzero(~(np.abs(waves.speed - KNOT * each.knots) > _SAME_SPEED))
        if not rows.size:
            cause = f"no transfer function is at {each.knots:g} knots"
            raise InputError(cause, None, "loading.speeds", f"Choose from: {listed}")
        yield KNOT * each.knots, shares, rows


def _by_direction(waves: Waves, rows: np.ndarray) -> dict[float, np.ndarray]:
    found = {}
    for heading in np.unique(waves.heading[rows]).tolist():
        chosen = rows[waves.heading[rows] == heading]
        found[heading] = chosen = chosen[np.argsort(waves.omega[chosen])]
        omega = waves.omega[chosen]
        if (twice := omega[1:][np.diff(omega) == 0]).size:
            remedy = "Keep one; 360° is 0°, and loading conditions each name their own cases"
            raise waves.error(f"heading {heading:g} has omega {twice[0]:g} twice", remedy)
        if len(omega) < 2:
            remedy = "Give frequencies that span the waves, such as 0.2 to 1.8 rad/s"
            raise waves.error(f"heading {heading:g} has one frequency only", remedy)
    return found


def _coverage(directions: np.ndarray) -> list[str]:
    gaps = np.diff(directions, append=directions[0] + 360)
    if np.ptp(gaps) < 1 and len(gaps) > 2:
        return []
    listed = ", ".join(f"{direction:g}" for direction in directions)
    return [
        f"The headings {listed} do not cover the circle evenly. Each gets the same share of the "
        "time, and waves from elsewhere are left out. See `headings` and `mirror`."
    ]


def _spreading_faults(means: np.ndarray, directions: np.ndarray) -> list[str]:
    gap, mean = max((widest_gap(mean, directions), mean) for mean in means)
    if gap > _NO_SPREADING + _SAME_HEADING:
        cause = f"waves around heading {mean:g} have no transfer function over {gap:g}°"
        remedy = "Add headings, or for hot spots on the centreline give mirror = true"
        raise InputError(cause, None, "loading.spreading", remedy)
    coarse = f"Headings {gap:g}° apart are too few to follow the spreading: use 30° or less."
    return [coarse] if gap > _COARSE_SPREADING + _SAME_HEADING else []


def _long_crested(means: np.ndarray, directions: np.ndarray) -> np.ndarray:
    same = np.abs((means[:, None] - directions + 180) % 360 - 180) < _SAME_HEADING
    if (lacking := means[same.sum(axis=1) != 1]).size:
        remedy = f"Choose from: {', '.join(f'{direction:g}' for direction in directions)}"
        cause = f"no transfer function is at heading {lacking[0]:g}"
        raise InputError(cause, None, "loading.headings", remedy)
    return same.astype(float)
