"""The first half of a run: from result files to stresses at the hot spots, through the cache."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from weldtoe.adapters import Model
from weldtoe.adapters.errors import InputError
from weldtoe.pipeline.cache import Cache
from weldtoe.pipeline.case_reader import CaseJob, CaseReader, CaseReadOut, ReadOutGeometry, Rules
from weldtoe.pipeline.checksums import Checksums, digest
from weldtoe.pipeline.geometry import Geometry, are_unchanged, find_geometry, open_with_units
from weldtoe.pipeline.workers import Progress, Workers
from weldtoe.pipeline.zoning import zone_of_hot_spots
from weldtoe.study.cases import CaseSection
from weldtoe.study.hotspot import HotSpotSection
from weldtoe.study.study import Study, zone_settings

_FAR_ABOVE_YIELD_MPA = 2000
_NEGLIGIBLE_MPA = 1e-3
_MOST_CASES_NAMED = 5
_READING = "Reading result files"


@dataclass(frozen=True, eq=False)
class ReadOuts:
    """Every case of a study at its hot spots.

    Attributes:
        zone: (n,) each hot spot's zone number.
        case_keys: where each case's `CaseReadOut` is in `cache`.
        keys: all the entries that this run used.
    """

    geometry: Geometry
    zone: np.ndarray
    readout: ReadOutGeometry
    cache: Cache
    case_keys: dict[str, str]
    keys: set[str]
    warnings: list[str]

    def flags(self, cases: Collection[str]) -> np.ndarray:
        """(n,) the flags that any of `cases` has."""
        flags = self.geometry.spots.flags.astype(np.uint16)
        for name in cases:
            flags |= self.cache.array(self.case_keys[name], "flags")
        return flags


def read_out(
    study: Study,
    mesh_in_memory: Any,
    cases: Mapping[str, CaseSection],
    on_model_mesh: Collection[str],
    cache: Cache,
    checksums: Checksums,
    workers: Workers,
) -> ReadOuts:
    """Read whatever the cache lacks. Cases outside `on_model_mesh` may be on other meshes."""
    path = study.model.file
    geometry_key = digest(path and checksums.with_decks(path), study.model, study.welds)
    geometry, model = cache.find(geometry_key, Geometry), None
    if geometry is None or not are_unchanged(geometry.companions, checksums):
        workers.progress("Finding welds", 0, 1)
        model = open_with_units(path or mesh_in_memory, study.model)
        geometry = find_geometry(model, study.welds, checksums)
        cache.discard(geometry_key)
        cache.store(geometry_key, geometry)
        workers.progress("Finding welds", 1, 1)

    zone, warnings = zone_of_hot_spots(study.zones, geometry.mesh, geometry.spots)
    methods, index = _methods_in_use(study, zone)
    described = [repr(method.rule()) for method in methods]
    rules_key = digest(geometry_key, geometry.companions, described, index)
    keys = (geometry_key, rules_key, digest(rules_key))
    if cache.find(rules_key, Rules) is None:
        cache.store(rules_key, Rules(index))
    reader = CaseReader(cache, keys, study.model, study.welds, methods)

    files = dict.fromkeys(case.file for case in cases.values() if case.file)
    identities = {file: checksums.with_decks(file) for file in files}
    case_keys, missing = {}, defaultdict(list)
    for name, case in cases.items():
        source = case.model_dump(mode="json", exclude={"at"})
        table = case.stress_table and checksums.of(case.stress_table)
        remeshed = name not in on_model_mesh and case.file != path
        identity = case.file and identities[case.file]
        case_keys[name] = key = digest(rules_key, source, identity, table, remeshed)
        stored = cache.find(key, CaseReadOut)
        if stored is None or not are_unchanged(stored.companions, checksums):
            cache.discard(key)
            missing[case.file].append(CaseJob(name, case, key, remeshed))
    _read_missing(reader, missing, path, model, workers)

    used = {*keys, *case_keys.values()}
    if changed := checksums.changed_since():
        for key in used:
            cache.discard(key)
        remedy = "Run again once the solver has finished"
        raise InputError("the file changed while it was read", changed[0], remedy=remedy)
    warnings += _case_warnings(cache, case_keys, geometry, checksums)
    return ReadOuts(geometry, zone, reader.readout_geometry(), cache, case_keys, used, warnings)


def _methods_in_use(study: Study, zone: np.ndarray) -> tuple[list[HotSpotSection], np.ndarray]:
    """The distinct read-out rules, so that moving a border between equal ones changes no key."""
    sections = [settings.hotspot for settings in zone_settings(study)]
    texts = [repr(section.rule()) for section in sections]
    distinct = {texts[number]: sections[number] for number in np.flatnonzero(np.bincount(zone))}
    order = sorted(distinct)
    by_zone = np.array([order.index(text) if text in distinct else 0 for text in texts])
    return [distinct[text] for text in order], by_zone[zone]


def _read_missing(
    reader: CaseReader,
    missing: dict[Path | None, list[CaseJob]],
    path: Path | None,
    model: Model | None,
    workers: Workers,
) -> None:
    # The model's own file is open here already; sending it out pays only for many cases.
    if model and (path is None or workers.executor is None or len(missing[path]) < 8):
        here = Workers(None, 1, workers.progress)
        jobs = missing.pop(path, [])
        here.run("Reading cases", [partial(reader.read, [job], model) for job in jobs])
    files = [jobs for jobs in missing.values() if jobs]
    if workers.executor is None and files and all(map(_is_vtu, missing)):
        _read_ahead(reader, files, workers.progress)
        return
    shares = math.ceil(workers.count / max(len(files), 1))
    tasks = [
        partial(reader.read, jobs[share::shares])
        for jobs in files
        for share in range(min(shares, len(jobs)))
    ]
    workers.run(_READING, tasks)


def _is_vtu(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() == ".vtu"


def _read_ahead(reader: CaseReader, files: list[list[CaseJob]], progress: Progress) -> None:
    """VTK parses without Python's lock, so it opens the next file while this one is read out."""
    progress(_READING, 0, len(files))
    with ThreadPoolExecutor(1) as thread:
        ahead = thread.submit(reader.open, files[0])
        for done, jobs in enumerate(files, 1):
            model = ahead.result()
            if done < len(files):
                ahead = thread.submit(reader.open, files[done])
            reader.read(jobs, model)
            progress(_READING, done, len(files))


def _case_warnings(
    cache: Cache, case_keys: Mapping[str, str], geometry: Geometry, checksums: Checksums
) -> list[str]:
    notes, largest, has_bending = list(geometry.notes), {}, False
    for name, key in case_keys.items():
        stored = cache.load(key, CaseReadOut)
        notes += stored.notes
        largest[name] = stored.largest
        has_bending |= stored.has_bending
        checksums.by_file |= {Path(file): total for file, total in stored.companions.items()}
    peak = max(largest.values())
    if geometry.mesh.is_shell[geometry.spots.cell].any() and not has_bending and peak > 0:
        notes.append(
            "Both shell faces have the same stress everywhere, so the model holds no plate "
            "bending. Check that the top and the bottom face were written, not the mid-plane."
        )
    if peak > _FAR_ABOVE_YIELD_MPA:
        notes.append(f"Hot-spot stresses reach {peak:.3g} MPa, far above yield. Check stress_unit.")
    elif 0 < peak < _NEGLIGIBLE_MPA:
        notes.append(f"No hot-spot stress exceeds {peak:.3g} MPa. Check stress_unit.")
    if unloaded := [name for name, stress in largest.items() if stress == 0]:
        listed = ", ".join(unloaded[:_MOST_CASES_NAMED])
        notes.append(f"{len(unloaded)} case(s) give no stress at any hot spot: {listed}.")
    return notes
