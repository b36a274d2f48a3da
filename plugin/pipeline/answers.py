"""The second half of a run: blocks of hot spots through each analysis."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from weldtoe.hotspot.flags import EMPTY, Flag
from weldtoe.pipeline.analyses import Analysis
from weldtoe.pipeline.block import Answers, Block
from weldtoe.pipeline.cache import Cache
from weldtoe.pipeline.read_outs import ReadOuts
from weldtoe.pipeline.workers import Workers
from weldtoe.study.zones import ZoneSettings

_DESCRIBED_CASES = 4


@dataclass(frozen=True, eq=False)
class _CachedCases(Mapping[str, np.ndarray]):
    """Some rows of every case, fetched from the cache when they are looked up."""

    cache: Cache
    case_keys: Mapping[str, str]
    part: str
    rows: np.ndarray

    def __getitem__(self, name: str) -> np.ndarray:
        return self.cache.array(self.case_keys[name], self.part)[self.rows]

    def __contains__(self, name: object) -> bool:
        return name in self.case_keys

    def __iter__(self) -> Iterator[str]:
        return iter(self.case_keys)

    def __len__(self) -> int:
        return len(self.case_keys)


def answer_all(
    analyses: Sequence[Analysis],
    zones: Sequence[ZoneSettings],
    read_outs: ReadOuts,
    workers: Workers,
) -> Answers:
    """The analyses' columns for every hot spot, empty where one of its cases has no stress."""
    count = len(read_outs.zone)
    columns: dict[str, np.ndarray] = {}
    flags = read_outs.flags(())
    for analysis in analyses:
        tasks, places = [], []
        for number, zone in enumerate(zones):
            case_flags = read_outs.flags(analysis.cases(zone))
            inside = read_outs.zone == number
            flags[inside] |= case_flags[inside]
            usable = np.flatnonzero(inside & (case_flags & int(EMPTY) == 0))
            # The blocks do not depend on the number of workers, so neither do the results.
            for start in range(0, len(usable), analysis.block_size):
                rows = usable[start : start + analysis.block_size]
                tasks.append(partial(analysis.answer, _block(read_outs, rows, zone), zone))
                places.append(rows)
        for name in analysis.columns:
            columns[name] = np.full(count, np.nan)
        for rows, answers in zip(places, workers.run(analysis.stage, tasks), strict=True):
            flags[rows] |= answers.flags.astype(np.uint16)
            for name, values in answers.columns.items():
                if name not in columns:
                    is_text = values.dtype.kind in "OUT"
                    columns[name] = (
                        np.full(count, "", object) if is_text else np.full(count, np.nan)
                    )
                columns[name][rows] = values
    has_factor = np.array([zone.fatigue.scf > 1 for zone in zones])[read_outs.zone]
    flags[has_factor] &= ~np.uint16(Flag.PLAIN_JOINT)
    return Answers(columns, flags)


def describe_hot_spots(
    analyses: Sequence[Analysis],
    zones: Sequence[ZoneSettings],
    read_outs: ReadOuts,
    rows: np.ndarray,
) -> list[dict[str, Any]]:
    """For each of `rows`, by topic, what lies behind its answer."""
    descriptions: list[dict[str, Any]] = [{} for _ in rows]
    for number in np.unique(read_outs.zone[rows]):
        zone = zones[number]
        for analysis in analyses:
            usable = read_outs.flags(analysis.cases(zone))[rows] & int(EMPTY) == 0
            chosen = np.flatnonzero(usable & (read_outs.zone[rows] == number))
            for start in range(0, len(chosen), analysis.block_size):
                some = chosen[start : start + analysis.block_size]
                block = _block(read_outs, rows[some], zone)
                topics = analysis.describe(block, zone)
                for topic, entries in topics.items():
                    for position, entry in zip(some, entries, strict=True):
                        descriptions[position][topic] = entry
                stresses = _largest_stresses(block, analysis.cases(zone))
                for position, cases in zip(some, stresses, strict=True):
                    descriptions[position].setdefault("readout", cases)
    return descriptions


def _largest_stresses(block: Block, cases: Sequence[str]) -> list[list[dict[str, Any]]]:
    """For each hot spot, σ⊥, σ∥ and τ∥ in the few cases that stress it most."""
    names = list(dict.fromkeys(cases))
    sizes = np.array([np.linalg.norm(block.surface[name], axis=1) for name in names])
    largest = np.sort(np.argsort(-sizes, axis=0, kind="stable")[:_DESCRIBED_CASES], axis=0)

    def entry(name: str, spot: int) -> dict[str, Any]:
        surface, membrane = block.surface[name][spot], block.membrane[name][spot]
        is_amplitude = np.iscomplexobj(surface)
        parts = {"surface": surface, "membrane": membrane, "bending": surface - membrane}
        values = {key: np.abs(part) if is_amplitude else part for key, part in parts.items()}
        return {"case": name, "is_amplitude": is_amplitude, **values}

    return [[entry(names[i], spot) for i in chosen] for spot, chosen in enumerate(largest.T)]


def _block(read_outs: ReadOuts, rows: np.ndarray, zone: ZoneSettings) -> Block:
    return Block(
        surface=_CachedCases(read_outs.cache, read_outs.case_keys, "surface", rows),
        membrane=_CachedCases(read_outs.cache, read_outs.case_keys, "membrane", rows),
        thickness=read_outs.geometry.spots.thickness[rows],
        alpha=zone.hotspot.alpha,
        scf=read_outs.readout.scf[rows] * zone.fatigue.scf,
    )
