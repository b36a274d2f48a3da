"""The tables of hot spots, welds and zones."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from weldtoe.hotspot.flags import Flag
from weldtoe.hotspot.spots import Joint, Kind
from weldtoe.pipeline import verdicts
from weldtoe.pipeline.block import Answers
from weldtoe.pipeline.read_outs import ReadOuts
from weldtoe.reliability.curves.classes import standard_class_below
from weldtoe.study.zones import ZoneSettings

_LENGTH_DECIMALS = 4
_DIRECTION_DECIMALS = 8


@dataclass(frozen=True, eq=False)
class Tables:
    """The three tables, and how their rows relate.

    Attributes:
        reported: for each row of `hotspots`, its entry in the `HotSpots`.
        governing: for each row of `welds`, its row in `hotspots`.
        rank: for each row of `hotspots`, larger where it is worse.
    """

    hotspots: pd.DataFrame
    welds: pd.DataFrame
    zones: pd.DataFrame
    reported: np.ndarray
    governing: np.ndarray
    rank: np.ndarray


def tabulate(read_outs: ReadOuts, answers: Answers, zones: Sequence[ZoneSettings]) -> Tables:
    spots = read_outs.geometry.spots
    verdict = verdicts.verdicts(answers.columns, answers.flags, read_outs.zone, zones)
    rank = verdicts.rank(answers.columns)
    rows, flags = verdicts.worse_twins(spots.twin_of, verdict, rank, answers.flags)
    verdict, rank = verdicts.worst_verdicts(spots.twin_of, verdict)[spots.twin_of[rows]], rank[rows]
    hotspots = pd.DataFrame(
        {
            **_places(read_outs, rows, zones),
            **{name: values[rows] for name, values in answers.columns.items()},
            "flags": _flag_text(flags),
            "verdict": _text(verdicts.VERDICTS, verdict),
        },
        copy=False,
    )

    weld = spots.weld[rows]
    governing = verdicts.worst_of_each(weld, rank)
    governing = governing[np.argsort(-rank[governing], kind="stable")]
    order, count = weld[governing], len(spots.welds.names)
    welds = hotspots.iloc[governing].reset_index(drop=True)
    welds["verdict"] = _text(verdicts.VERDICTS, verdicts.worst_verdicts(weld, verdict)[order])
    welds["all_flags"] = _flag_text(verdicts.any_of_each(weld, flags, count)[order])
    welds["length_mm"] = spots.welds.length[order].round(_LENGTH_DECIMALS)
    welds["hot_spots"] = np.bincount(weld, minlength=count)[order]
    welds["not_assessed"] = np.bincount(weld[verdict == verdicts.NOT_ASSESSED], None, count)[order]
    zone_table = _zones(hotspots, read_outs.zone[rows], weld, verdict, zones)
    return Tables(hotspots, welds, zone_table, rows, governing, rank)


def _places(read_outs: ReadOuts, rows: np.ndarray, zones: Sequence[ZoneSettings]) -> dict:
    spots, mesh = read_outs.geometry.spots, read_outs.geometry.mesh
    weld, zone = spots.weld[rows], read_outs.zone[rows]

    def by_axis(name: str, vectors: np.ndarray, decimals: int) -> dict[str, np.ndarray]:
        rounded = vectors[rows].round(decimals) + 0.0  # adding zero turns -0 into 0
        return {name.format(axis): rounded[:, i] for i, axis in enumerate("xyz")}

    return {
        "weld": _text(spots.welds.names, weld),
        "zone": _text([settings.name for settings in zones], zone),
        "kind": _text([kind.name.lower() for kind in Kind], spots.kind[rows]),
        "joint": _text([joint.name.lower() for joint in Joint], spots.welds.joint[weld]),
        "toe": spots.toe[rows].astype(np.int64),
        "element": mesh.element_ids[spots.cell[rows]].astype(np.int64),
        **by_axis("{}_mm", spots.position, _LENGTH_DECIMALS),
        **by_axis("dir_{}", spots.direction, _DIRECTION_DECIMALS),
        **by_axis("normal_{}", spots.normal, _DIRECTION_DECIMALS),
        "station_mm": spots.station[rows].round(_LENGTH_DECIMALS),
        "thickness_mm": spots.thickness[rows].round(_LENGTH_DECIMALS),
        "method": _text([settings.hotspot.method for settings in zones], zone),
        "readout_factor": read_outs.readout.factor[rows],
        "scf": read_outs.readout.scf[rows] * np.array([z.fatigue.scf for z in zones])[zone],
    }


def _zones(
    hotspots: pd.DataFrame,
    zone: np.ndarray,
    weld: np.ndarray,
    verdict: np.ndarray,
    zones: Sequence[ZoneSettings],
) -> pd.DataFrame:
    entries = []
    for number in np.flatnonzero(np.bincount(zone)).tolist():
        inside, settings = zone == number, zones[number]

        def extreme(name: str, pick: np.ufunc, inside: np.ndarray = inside) -> float:
            return float(pick.reduce(hotspots[name].to_numpy()[inside]))

        entry = {
            "zone": settings.name,
            "welds": np.count_nonzero(np.bincount(weld[inside])),
            "failing_welds": len(np.unique(weld[inside & (verdict == verdicts.FAIL)])),
            "hot_spots": int(inside.sum()),
            "not_assessed": int((verdict[inside] == verdicts.NOT_ASSESSED).sum()),
        }
        if "tailored_fat" in hotspots:
            lowest = extreme("tailored_fat", np.fmin)
            entry |= {
                "curve": settings.fatigue.sn_curve().name,
                "target_pof": extreme("target_pof", np.fmin),
                "tailored_fat": lowest,
                "fat_class": float(standard_class_below(np.array([lowest]))[0]),
                **{name: extreme(name, np.fmax) for name in ("required_fat", "utilisation", "pof")},
            }
        if "crack_pof" in hotspots:
            entry["crack_target_pof"] = settings.crack.target_pof
            entry["crack_pof"] = extreme("crack_pof", np.fmax)
        entries.append(entry | {"verdict": verdicts.VERDICTS[verdict[inside].max()]})
    return pd.DataFrame(entries)


def _text(names: Sequence[str] | np.ndarray, codes: np.ndarray) -> pd.api.extensions.ExtensionArray:
    return pd.Series(np.asarray(names, dtype=object), dtype=str).array.take(codes.astype(np.intp))


def _flag_text(flags: np.ndarray) -> pd.api.extensions.ExtensionArray:
    counts = np.bincount(flags).tolist()
    return _text([" ".join(Flag(bits).labels) if n else "" for bits, n in enumerate(counts)], flags)
