"""A whole run, from a study to its result."""

from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.maps.mesh_colours import add_colours
from weldtoe.pipeline.analyses import plan_analyses
from weldtoe.pipeline.answers import answer_all, describe_hot_spots
from weldtoe.pipeline.cache import Cache
from weldtoe.pipeline.case_list import list_cases
from weldtoe.pipeline.checksums import Checksums
from weldtoe.pipeline.meshes import result_mesh, weld_lines
from weldtoe.pipeline.read_outs import read_out
from weldtoe.pipeline.record import record_run
from weldtoe.pipeline.tabulate import tabulate
from weldtoe.pipeline.workers import Progress, Workers, start_workers
from weldtoe.pipeline.zoning import zone_of_cells
from weldtoe.results.result import Result
from weldtoe.study.study import Study, StudyLike, as_study, named_files, study_path, zone_settings
from weldtoe.study.toml_file import locate


def assess(
    study: StudyLike,
    *,
    mesh: Any = None,
    cache: str | PathLike[str] | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find the welds of a model and assess each.

    Args:
        study: the path of a study file, a `Study`, or its tables as a dict.
        mesh: a PyVista or meshio mesh to assess in place of the study's model file.
        cache: a folder that keeps this study's read-outs, so that a rerun reads only the result
            files that it must. Entries that this run does not use are removed from it.
        workers: how many processes share the work.
        scheduler: the address of a dask.distributed scheduler to use instead. Its workers must
            see the result files and `cache` at the same paths.
        progress: called with a stage's name, its finished tasks and its number of tasks.

    Raises:
        InputError: for bad input, with the file, the place and the cause.
    """
    study = as_study(study)
    if mesh is not None:
        study = study.model_copy(update={"model": study.model.model_copy(update={"file": None})})
    try:
        if mesh is None and study.model.file is None:
            raise InputError("this key is missing", None, "model.file", "Name the result file")
        with ExitStack() as stack:
            # A mesh in memory has no checksum to key a lasting cache with.
            if cache is None or mesh is not None:
                cache = stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))
            pool = stack.enter_context(start_workers(workers, scheduler, progress or _silent))
            return _assess(study, mesh, Cache(Path(cache).absolute()), pool)
    except InputError as error:
        raise locate(error, study_path(study)) from None


def _silent(stage: str, done: int, total: int) -> None:
    pass


def _assess(study: Study, mesh: Any, cache: Cache, workers: Workers) -> Result:
    zones, cases = zone_settings(study), list_cases(study)
    analyses, warnings = plan_analyses(study, cases)
    used: dict[str, bool] = {}  # whether each case may be on another mesh
    for analysis in analyses:
        remeshable = analysis.remeshable_cases
        for name in (name for zone in zones for name in analysis.cases(zone)):
            if name not in cases:
                raise InputError(f"there is no case '{name}'", remedy=suggest(name, cases))
            used[name] = used.get(name, True) and name in remeshable
    if unused := [name for name in cases if name not in used]:
        warnings.append(f"{len(unused)} case(s) are not used, such as '{unused[0]}'.")
    if study.loading or (study.vibration and study.vibration.running_hours):
        warnings += [warning for zone in zones for warning in zone.fatigue.warnings()]

    checksums = Checksums()
    path = study_path(study)
    for file in [path and path.absolute(), *named_files([study.loading, study.vibration, zones])]:
        if file:
            checksums.of(file)
    for series in study.case_series:
        if series.table:
            checksums.of(series.table)
    fixed = {name for name in used if not used[name]}
    read_outs = read_out(
        study, mesh, {name: cases[name] for name in used}, fixed, cache, checksums, workers
    )

    tables = tabulate(read_outs, answer_all(analyses, zones, read_outs, workers), zones)
    positions = study.report.described(tables.welds["weld"].to_numpy())
    worst = tables.governing[positions]
    described = describe_hot_spots(analyses, zones, read_outs, tables.reported[worst])
    details = [
        {"weld": tables.welds["weld"][position], "hot_spot": row, **description}
        for position, row, description in zip(positions, worst, described, strict=True)
    ]
    listed = tables.zones["zone"].tolist()
    zone_rows = np.array([listed.index(z.name) if z.name in listed else -1 for z in zones])
    geometry = read_outs.geometry
    result = Result(
        hotspots=tables.hotspots,
        welds=tables.welds,
        zones=tables.zones,
        mesh=result_mesh(read_outs, tables, zone_rows[zone_of_cells(study.zones, geometry.mesh)]),
        lines=weld_lines(read_outs, tables),
        run=record_run(study, geometry, tables, checksums, warnings + read_outs.warnings, details),
    )
    add_colours(result)
    cache.keep_only(read_outs.keys)
    return result
