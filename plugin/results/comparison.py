"""Which welds got better or worse between two runs."""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from weldtoe.pipeline.verdicts import VERDICTS, severity
from weldtoe.results.result import Result

CHANGES = ("worse", "new", "gone", "better", "same")

_SAME_WITHIN = 0.005
_SHOWN = ("stress_range_mpa", "pof", "utilisation", "crack_pof", "growth_pof", "verdict")


def compare_runs(before: Result, after: Result) -> pd.DataFrame:
    """A row for each weld of either run, the most worsened first.

    Welds pair up by name, or else by place, so that a remeshed or slightly moved weld is still
    followed. `ratio` is the weld's worst measure over its target, after over before.
    """
    partner = _partners(before, after)
    gone = np.setdiff1d(np.arange(len(before.welds)), partner)
    old = _measures(before).reindex(np.append(partner, gone)).reset_index(drop=True)
    new = _measures(after).reindex(old.index)
    table = new[["weld", "zone"]].fillna(old[["weld", "zone"]])

    ratio = (new["severity"] / old["severity"]).mask(new["severity"] == old["severity"], 1.0)
    step = (
        new["verdict"].map(VERDICTS.index, "ignore") - old["verdict"].map(VERDICTS.index, "ignore")
    ).astype(float)
    # A weld that can no longer be assessed has not got better, whatever it was before.
    is_lost = new["not_assessed"] / new["hot_spots"] > old["not_assessed"] / old["hot_spots"]
    changes = {
        "new": old["weld"].isna(),
        "gone": new["weld"].isna(),
        "worse": is_lost | (step > 0) | (ratio > 1 + _SAME_WITHIN),
        "better": (step < 0) | (ratio < 1 - _SAME_WITHIN),
    }
    table["change"] = np.select(
        [mask.to_numpy() for mask in changes.values()], list(changes), "same"
    )
    table["ratio"] = ratio
    for name in (name for name in _SHOWN if name in old and name in new):
        table[f"{name}_before"], table[f"{name}_after"] = old[name], new[name]
    table["weld_before"] = old["weld"]
    worsening = (new["severity"].fillna(0) - old["severity"].fillna(0)).abs()
    return table.iloc[np.lexsort((-worsening, table["change"].map(CHANGES.index)))].reset_index(
        drop=True
    )


def _measures(result: Result) -> pd.DataFrame:
    welds = result.welds
    return welds.assign(severity=severity({name: welds[name].to_numpy() for name in welds}))


def _partners(before: Result, after: Result) -> np.ndarray:
    """For each weld of `after` its row in `before`, or -1."""
    partner = pd.Index(before.welds["weld"]).get_indexer(after.welds["weld"])
    new, old = np.flatnonzero(partner < 0), np.setdiff1d(np.arange(len(before.welds)), partner)
    if len(new) and len(old):
        new_boxes, old_boxes = _boxes(after)[new], _boxes(before)[old]
        distance, nearest = KDTree(old_boxes).query(new_boxes, p=np.inf)
        is_mutual = KDTree(new_boxes).query(old_boxes, p=np.inf)[1][nearest] == np.arange(len(new))
        reach = (0.1 * after.welds["length_mm"] + after.welds["thickness_mm"]).to_numpy()[new]
        is_pair = is_mutual & (distance <= reach)
        partner[new[is_pair]] = old[nearest[is_pair]]
    return partner


def _boxes(result: Result) -> np.ndarray:
    """(welds, 6) the lowest and the highest coordinates of each weld's line."""
    ends = np.asarray(result.lines.points)[result.lines.lines.reshape(-1, 3)[:, 1:]]
    by_weld = pd.DataFrame(ends.reshape(-1, 3)).groupby(
        result.hotspots["weld"].to_numpy().repeat(2)
    )
    return np.hstack([by_weld.agg(pick).loc[result.welds["weld"]] for pick in ("min", "max")])
