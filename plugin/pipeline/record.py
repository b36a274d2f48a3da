"""What goes into run.json: how a result came about, and what to know when reading it."""

import math
from collections.abc import Iterable
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from weldtoe.pipeline.checksums import Checksums
from weldtoe.pipeline.geometry import Geometry
from weldtoe.pipeline.tabulate import Tables
from weldtoe.pipeline.verdicts import VERDICTS
from weldtoe.results.folder import FORMAT_VERSION
from weldtoe.study.study import Study, study_path, zone_settings


def record_run(
    study: Study,
    geometry: Geometry,
    tables: Tables,
    checksums: Checksums,
    warnings: Iterable[str],
    details: list[dict[str, Any]],
) -> dict[str, Any]:
    path = study_path(study)
    return _as_json(
        {
            "format_version": FORMAT_VERSION,
            "version": version("weldtoe"),
            "created": datetime.now(UTC).isoformat(timespec="seconds"),
            "study_file": path and path.absolute(),
            "study": study.model_dump(mode="json"),
            "zones": [_zone(study, settings) for settings in zone_settings(study)],
            "checksums": {str(file): total for file, total in checksums.by_file.items()},
            "counts": _counts(geometry, tables),
            "warnings": list(dict.fromkeys([*warnings, *_skipped(geometry)])),
            "limits": _limits(study),
            "details": details,
        }
    )


def _zone(study: Study, settings: Any) -> dict[str, Any]:
    curve = settings.fatigue.sn_curve()
    return settings.as_data() | {
        "curve": {"name": curve.name, "standard": curve.standard, "edition": curve.edition},
        "target_pof": settings.fatigue.target(study.risk),
    }


def _counts(geometry: Geometry, tables: Tables) -> dict[str, Any]:
    flags: dict[str, int] = {}
    for text, count in tables.hotspots["flags"].value_counts().items():
        for label in str(text).split():
            flags[label] = flags.get(label, 0) + int(count)
    welds = tables.welds["verdict"].value_counts()
    return {
        "nodes": len(geometry.mesh.points),
        "cells": geometry.mesh.cell_count,
        "skipped_elements": geometry.skipped,
        "welds": len(tables.welds),
        "hot_spots": len(tables.hotspots),
        "hot_spots_not_assessed": tables.welds["not_assessed"].sum(),
        "welds_by_verdict": {verdict: welds.get(verdict, 0) for verdict in VERDICTS},
        "hot_spots_by_flag": dict(sorted(flags.items())),
    }


def _skipped(geometry: Geometry) -> list[str]:
    if not geometry.skipped:
        return []
    listed = ", ".join(f"{count:,} {kind}" for kind, count in geometry.skipped.items())
    return [f"These elements and their welds were not assessed: {listed}."]


def _limits(study: Study) -> list[str]:
    limits = ["Weld roots are not assessed."]
    if study.vibration:
        limits.append(
            "Where the operating variables change in service, crack PoF is a share of the "
            "running time, not a lifetime probability."
        )
    return limits


def _as_json(value: Any) -> Any:
    """Plain data that strict JSON can hold: NaN and infinity become null."""
    if isinstance(value, dict):
        return {str(key): _as_json(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _as_json(value.tolist())
    if isinstance(value, list | tuple):
        return [_as_json(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, Path) else value
