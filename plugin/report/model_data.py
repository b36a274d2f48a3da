"""The model and the weld table as the page's script takes them: typed arrays, packed in one text.

The packing is gzip of a 4-byte length, that many bytes of JSON, and the arrays that it lists.
"""

import base64
import gzip
import json
from typing import Any

import numpy as np
import pandas as pd
import pyvista as pv

from weldtoe.maps.plating import Plating
from weldtoe.maps.quantities import quantities_of
from weldtoe.maps.scales import hex_colour, scale_of
from weldtoe.maps.scene import Scene
from weldtoe.maps.stretches import worst_levels
from weldtoe.report.simplify import join_stretches, simplified
from weldtoe.report.tables import weld_columns
from weldtoe.report.wording import COLUMNS

MOST_WELDS = 100_000
MOST_TRIANGLES = 250_000
MOST_LINES = 120_000
_MOST_OUTLINES = 60_000
_STEPS = 65535


def pack_model(scene: Scene) -> tuple[str, list[str]]:
    """The packed text, and notes on what was left out to keep the page small."""
    result, notes = scene.result, []
    welds = result.welds.head(MOST_WELDS)
    if len(result.welds) > MOST_WELDS:
        # Whatever their rank, the welds that do not pass come first.
        kept = np.argsort((result.welds["verdict"] == "pass").to_numpy(bool), kind="stable")
        welds = result.welds.iloc[np.sort(kept[:MOST_WELDS])]
        notes.append(f"This page holds the worst {MOST_WELDS:,} welds; welds.csv has them all.")
    plating = simplified(scene.plating, MOST_TRIANGLES)
    if plating is not scene.plating:
        notes.append("The plating is simplified in this view; mesh.vtu has it in full.")
    low, size = scene.plating.points.min(axis=0), np.ptp(scene.plating.points, axis=0).max()

    def rounded(points: np.ndarray) -> np.ndarray:
        return np.clip((points - low) / size * _STEPS, 0, _STEPS).round().astype("<u2")

    codes, names = result.hotspots["weld"].factorize()
    weld = pd.Index(welds["weld"]).get_indexer(names)[codes]
    rows = np.flatnonzero(weld >= 0)
    line, ends = join_stretches(scene, rows, weld[rows], MOST_LINES)
    fails = scene.stretches.hot_spot_fails[rows]
    line_weld = np.empty(len(ends), dtype="<u4")
    line_weld[line] = weld[rows]
    arrays = {
        "points": rounded(plating.points),
        "triangles": plating.triangles.astype("<u4"),
        "triangle_zone": (plating.zone + 1).astype("<u2"),
        "outline": rounded(_outline(plating)),
        "ends": rounded(ends),
        "line_weld": line_weld,
        "line_fails": (np.bincount(line, fails) > 0).astype("u1"),
    }
    quantities = []
    for quantity in quantities_of(result.hotspots):
        scale = scale_of(quantity, result.hotspots, result.zones)
        levels = worst_levels(line, len(ends), scale.of_hot_spots[rows], fails, scale.not_assessed)
        arrays[f"levels_{quantity.name}"] = levels.astype("u1")
        quantities.append(
            {
                "name": quantity.name,
                "title": quantity.title,
                "labels": [*scale.labels, "Not assessed"],
                "colours": [hex_colour(colour) for colour in scale.colours],
                "plating": np.roll(scale.plating(len(result.zones)), 1, axis=0).tolist(),
            }
        )
    columns = [
        _column(welds[name], arrays)
        for name in dict.fromkeys([*weld_columns(welds), "x_mm", "y_mm", "z_mm"])
    ]
    arrays["rank"] = welds.index.to_numpy().astype("<u4")
    arrays["weld_zones"] = _weld_zones(result.lines, rows, weld[rows], len(result.zones))
    view = scene.viewpoint
    header = {
        "origin": low.tolist(),
        "size": float(size),
        "axes": view.axes.tolist(),
        "up": (view.frame[2]).tolist(),
        "cut": None if view.cut is None else int(np.argmax(np.abs(view.frame[1]))),
        "quantities": quantities,
        "columns": columns,
        "shown": weld_columns(welds),
    }
    return _packed(header, arrays), notes


def _column(values: pd.Series, arrays: dict[str, np.ndarray]) -> dict[str, Any]:
    """Adds the column to `arrays`: numbers, or for text positions in a sorted list."""
    name = str(values.name)
    heading, form = COLUMNS[name]
    if form:
        # Single precision would turn a PoF of 1e-60 into 0. Dropped digits compress to nothing.
        bits = values.to_numpy(dtype="<f8").view("<u8") & ~np.uint64(2**24 - 1)
        arrays[f"column_{name}"] = bits.view("<f8")
        return {"name": name, "heading": heading, "form": form}
    codes, texts = values.factorize(sort=True)
    arrays[f"column_{name}"] = codes.astype("<u4")
    return {"name": name, "heading": heading, "texts": list(texts)}


def _weld_zones(lines: pv.PolyData, rows: np.ndarray, weld: np.ndarray, count: int) -> np.ndarray:
    """(pairs, 2) each weld with each zone in which it has a hot spot."""
    pairs = pd.unique(weld.astype(np.int64) * count + np.asarray(lines.cell_data["zone"])[rows])
    return np.stack(np.divmod(pairs, count), axis=1).astype("<u4")


def _outline(plating: Plating) -> np.ndarray:
    outline = plating.outline()
    if not 0 < outline.n_cells <= _MOST_OUTLINES:
        return np.empty((0, 3))
    return np.asarray(outline.points)[outline.lines.reshape(-1, 3)[:, 1:]]


def _packed(header: dict[str, Any], arrays: dict[str, np.ndarray]) -> str:
    listed = [[name, array.dtype.name, array.nbytes] for name, array in arrays.items()]
    text = json.dumps(header | {"arrays": listed}, allow_nan=False).encode()
    parts = [len(text).to_bytes(4, "little"), text, *(a.tobytes() for a in arrays.values())]
    return base64.b64encode(gzip.compress(b"".join(parts), 4, mtime=0)).decode()
