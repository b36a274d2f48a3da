"""From the answers at a hot spot to its verdict, and to the one that governs a weld."""

from collections.abc import Mapping, Sequence

import numpy as np

from weldtoe.hotspot.flags import DOUBTFUL, EMPTY, Flag
from weldtoe.study.zones import ZoneSettings

VERDICTS = ("pass", "doubtful", "not assessed", "fail")
"""From best to worst. A weld has the worst verdict of its hot spots."""
PASS, DOUBT, NOT_ASSESSED, FAIL = range(len(VERDICTS))


def severity(columns: Mapping[str, np.ndarray]) -> np.ndarray:
    """(n,) the larger of utilisation and crack PoF over its target; NaN where there is neither."""
    ratios = [columns["utilisation"]] if "utilisation" in columns else []
    if "crack_pof" in columns:
        ratios.append(columns["crack_pof"] / columns["crack_target_pof"])
    return np.fmax.reduce(ratios)


def verdicts(
    columns: Mapping[str, np.ndarray],
    flags: np.ndarray,
    zone: np.ndarray,
    zones: Sequence[ZoneSettings],
) -> np.ndarray:
    """(n,) positions in `VERDICTS`."""
    refused = np.array([_refused(settings) for settings in zones], dtype=np.uint16)[zone]
    ratio = severity(columns)
    misses = ratio > 1
    if "damage_dff" in columns:
        misses |= columns["damage_dff"] > 1
    if "vibration_damage" in columns:
        dff = np.array([settings.fatigue.dff for settings in zones])[zone]
        misses |= columns["vibration_damage"] * dff > 1
    empty = (flags & int(EMPTY) != 0) | np.isnan(ratio)
    return np.select([misses, empty, flags & refused != 0], [FAIL, NOT_ASSESSED, DOUBT], PASS)


def _refused(zone: ZoneSettings) -> int:
    return sum(
        int(flag) for flag in Flag if flag & DOUBTFUL and flag.labels[0] not in zone.check.accept
    )


def rank(columns: Mapping[str, np.ndarray]) -> np.ndarray:
    """(n,) a number that is larger for a worse hot spot, and smallest for one with no answer."""
    ratio = severity(columns)
    if "vibration_range_mpa" in columns:
        # Where no crack can grow at all, the hot spot nearest its threshold is the worst.
        with np.errstate(divide="ignore", invalid="ignore"):
            nearness = columns["vibration_range_mpa"] / columns["threshold_range_mpa"]
        ratio = np.where(ratio == 0, -1 / (1 + np.nan_to_num(nearness)), ratio)
    return np.where(np.isnan(ratio), -np.inf, ratio)


def worse_twins(
    twin_of: np.ndarray, verdict: np.ndarray, badness: np.ndarray, flags: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The worse of each pair of twins, with the flags of both.

    A twin with no result might be the worse, so it is reported unless the other fails.
    """
    badness = np.select(
        [verdict == FAIL, verdict == NOT_ASSESSED], [np.arctan(badness) + 8, 4], np.arctan(badness)
    )
    rows = np.sort(worst_of_each(twin_of, badness))
    both = any_of_each(twin_of, flags & ~np.uint16(EMPTY), len(twin_of))
    return rows, flags[rows] | both[twin_of[rows]]


def worst_verdicts(group: np.ndarray, verdict: np.ndarray) -> np.ndarray:
    """By group, the worst of its verdicts."""
    worst = np.zeros(group.max() + 1, dtype=verdict.dtype)
    np.maximum.at(worst, group, verdict)
    return worst


def worst_of_each(group: np.ndarray, badness: np.ndarray) -> np.ndarray:
    """For each group in rising order, the index of its first entry with the largest `badness`."""
    largest = np.full(group.max() + 1, -np.inf)
    np.maximum.at(largest, group, badness)
    candidates = np.flatnonzero(badness == largest[group])
    first = np.full(len(largest), len(group))
    np.minimum.at(first, group[candidates], candidates)
    return first[first < len(group)]


def any_of_each(group: np.ndarray, flags: np.ndarray, count: int) -> np.ndarray:
    """(count,) the flags that any entry of each group has."""
    union = np.zeros(count, dtype=np.uint16)
    flagged = np.flatnonzero(flags)
    np.bitwise_or.at(union, group[flagged], flags[flagged])
    return union
