"""Fills the template. Every text is escaped, and the page's policy allows no other file."""

import base64
import hashlib
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any

import jinja2

from weldtoe.maps.quantities import QUANTITIES, number_text
from weldtoe.maps.scene import Scene
from weldtoe.report import tables, wording
from weldtoe.report.details import weld_pages
from weldtoe.report.model_data import pack_model

if TYPE_CHECKING:
    from weldtoe.results.result import Result

_SCRIPTS = ("data.js", "shaders.js", "painter.js", "view.js", "table.js", "page.js")
_PAGE_ROWS = 15
_MOST_FILES = 60
# Each measure of a weld, and the column that it must not exceed.
_MEASURES = {
    "utilisation": None,
    "crack_pof": "crack_target_pof",
    "growth_pof": "growth_target_pof",
}


def write_report(scene: Scene, maps: Mapping[str, Path], path: Path) -> None:
    """`maps` are the PNG files to embed, by quantity."""
    result, run = scene.result, scene.result.run
    script = '"use strict";\n' + "\n".join(_asset(name) for name in _SCRIPTS)
    packed, notes = pack_model(scene)
    has_fatigue = "tailored_fat" in result.hotspots
    source = run["study"]["model"]["file"] or run["study_file"]
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_asset),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": number_text, "count": "{:,}".format}
    page = environment.get_template("page.html").render(
        run=run,
        name=PurePath(source).name if source else "a mesh in memory",
        verdict=_verdict(result),
        welds=tables.Table.of(result.welds.head(_PAGE_ROWS), tables.weld_columns(result.welds)),
        zones=tables.zone_table(result.zones),
        zone_names=result.zones["zone"].tolist(),
        risk=tables.risk_matrix(run, result.zones["zone"]) if has_fatigue else None,
        maps={QUANTITIES[name].title: _base64(file.read_bytes()) for name, file in maps.items()},
        pages=weld_pages(result),
        settings=tables.settings(run["study"]),
        curves=_curves(result) if has_fatigue else [],
        assumptions=[
            *(wording.FATIGUE_ASSUMPTIONS if has_fatigue else ()),
            *(wording.VIBRATION_ASSUMPTIONS if "crack_pof" in result.hotspots else ()),
            *run["limits"],
            wording.NO_APPROVAL,
        ],
        flags=_flags(result),
        most_files=_MOST_FILES,
        page_rows=_PAGE_ROWS,
        notes=notes,
        packed=packed,
        style=_asset("page.css"),
        script=script,
        script_hash=_base64(hashlib.sha256(script.encode()).digest()),
    )
    path.write_bytes(page.encode("utf-8", "backslashreplace"))


def _asset(name: str) -> str:
    return (files("weldtoe.report") / name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _verdict(result: "Result") -> dict[str, Any]:
    counts, welds = result.run["counts"]["welds_by_verdict"], result.welds
    worst = next(verdict for verdict in reversed(counts) if counts[verdict])
    count, total = counts[worst], len(welds)
    one, several = {
        "fail": ("fails", "fail"),
        "not assessed": ("could not be assessed in full",) * 2,
        "doubtful": ("is doubtful", "are doubtful"),
        "pass": ("passes", "pass"),
    }[worst]
    if total == 1:
        subject = "The weld"
    else:
        subject = f"All {total:,} welds" if count == total else f"{count:,} of {total:,} welds"
    extremes = []
    for name, target in _MEASURES.items():
        if name in welds and (values := result.hotspots[name]).notna().any():
            spot = result.hotspots.loc[
                (values / result.hotspots[target] if target else values).idxmax()
            ]
            heading, form = wording.COLUMNS[name]
            limit = number_text(spot[target], ".2g") if target else "1"
            extremes.append((heading, number_text(spot[name], form), limit, spot))
    return {
        "worst": worst,
        "headline": f"{subject} {one if count == 1 else several}",
        "counts": dict(reversed(counts.items())),
        "extremes": extremes,
    }


def _curves(result: "Result") -> list[dict[str, Any]]:
    listed, curves = set(result.zones["zone"]), dict[tuple[str, ...], dict[str, Any]]()
    for zone in result.run["zones"]:
        if zone["name"] in listed:
            entry = curves.setdefault(tuple(zone["curve"].values()), zone["curve"] | {"zones": []})
            entry["zones"].append(zone["name"])
    return list(curves.values())


def _flags(result: "Result") -> list[dict[str, Any]]:
    by_text = result.welds["all_flags"].value_counts()
    return [
        {
            "name": flag,
            "hot_spots": count,
            "welds": int(sum(n for text, n in by_text.items() if flag in str(text).split())),
            "meaning": wording.FLAGS[flag],
        }
        for flag, count in result.run["counts"]["hot_spots_by_flag"].items()
    ]
