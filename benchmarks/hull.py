"""A seeded, stiffened midship body of any size, with stresses made up from beam theory."""

from pathlib import Path

import numpy as np
import pyvista as pv
import tomli_w

ELEMENT_MM = 100
_STIFFENER_SPACING, _FRAME_SPACING, _WEB_DEPTH = 8, 48, 3
_CELLS_PER_PLATE_CELL = 1 + _WEB_DEPTH / _STIFFENER_SPACING + _WEB_DEPTH / _FRAME_SPACING


def stiffened_hull(cells: int = 1_000_000, seed: int = 0, cases: int = 1) -> pv.UnstructuredGrid:
    """About `cells` quadrilaterals with 0.45 hot spots each, in mm and MPa.

    The cell fields are `thickness`, and `top_N` and `bottom_N` for each case, from 1.
    """
    girth = _STIFFENER_SPACING * max(round(np.sqrt(cells / 2.2) / _STIFFENER_SPACING), 8)
    stations = max(round(cells / _CELLS_PER_PLATE_CELL / girth), 4)
    outline, inward = _section(girth)
    node = np.arange((stations + 1) * girth * (_WEB_DEPTH + 1)).reshape(stations + 1, girth, -1)
    node = np.concatenate([node, node[:, :1]], axis=1)
    frames = slice(min(_FRAME_SPACING // 2, stations // 2), -1, _FRAME_SPACING)
    sheets = [node[:, :, 0][None], node[:, :-1:_STIFFENER_SPACING].transpose(1, 0, 2), node[frames]]
    quads = [
        np.stack([s[:, :-1, :-1], s[:, 1:, :-1], s[:, 1:, 1:], s[:, :-1, 1:]], -1).reshape(-1, 4)
        for s in sheets
    ]
    used, corners = np.unique(np.vstack(quads), return_inverse=True)
    station, around, layer = np.unravel_index(used, (stations + 1, girth, _WEB_DEPTH + 1))
    across = outline[around] + ELEMENT_MM * layer[:, None] * inward[around]
    points = np.column_stack([ELEMENT_MM * station, across]).astype(float)
    corners = corners.reshape(-1, 4)

    hull = pv.UnstructuredGrid({pv.CellType.QUAD: corners}, points)
    hull.cell_data["thickness"] = np.repeat([20.0, 12.0, 14.0], [len(q) for q in quads])
    for number in range(1, cases + 1):
        random = np.random.default_rng([seed, number])
        top, bottom = _stresses(points[corners], random)
        hull.cell_data[f"top_{number}"], hull.cell_data[f"bottom_{number}"] = top, bottom
    return hull


def write_hull(folder: Path, cells: int, seed: int = 0) -> Path:
    """Writes hull.vtu and a Weibull screening study for it, and returns the study's path."""
    folder.mkdir(parents=True, exist_ok=True)
    stiffened_hull(cells, seed).save(folder / "hull.vtu")
    (folder / "study.toml").write_text(tomli_w.dumps(hull_study("hull.vtu")), encoding="utf-8")
    return folder / "study.toml"


def hull_study(file: str) -> dict:
    return {
        "model": {
            "file": file,
            "length_unit": "mm",
            "stress_unit": "MPa",
            "thickness": "thickness",
        },
        "cases": {"wave": {"top": "top_1", "bottom": "bottom_1"}},
        "hotspot": {"screening": {"tee": 1.1, "cruciform": 1.2}},
        "loading": {
            **{"kind": "weibull", "range": ["wave"]},
            **{"exceedance": 1e-2, "shape": 1.0, "cycles": 1e8},
        },
        "fatigue": {"curve": "FAT90", "uncertainty": "DNV-1", "target_pof": 0.025},
    }


def _section(girth: int) -> tuple[np.ndarray, np.ndarray]:
    """(girth, 2) points round a box with rounded corners, and the inward normals there."""
    share = (np.arange(girth // 2) + 0.5) / (girth // 2)
    turned = np.interp(
        share, [0, 0.2, 0.36, 0.64, 0.8, 1], np.pi * np.array([0, 0, 1, 1, 2, 2]) / 2
    )
    heading = np.concatenate([turned, turned + np.pi])
    steps = ELEMENT_MM * np.column_stack([np.cos(heading), np.sin(heading)])
    outline = np.cumsum(steps, axis=0) - steps
    tangent = steps + np.roll(steps, 1, axis=0)
    tangent /= np.linalg.norm(tangent, axis=1, keepdims=True)
    return outline, tangent[:, ::-1] * [-1, 1]


def _stresses(corners: np.ndarray, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Hull girder bending, and plate bending that varies from panel to panel."""
    centre = corners.mean(axis=1)
    along, height = (centre[:, axis] / np.ptp(corners[..., axis]) for axis in (0, 2))
    girder = random.uniform(45, 55) * (2 * height - 1) * (0.6 + 0.4 * np.sin(np.pi * along))
    ripple = np.sin(centre @ random.normal(0, 1 / 900, 3) + random.uniform(0, 6))
    first = (corners[:, 1] - corners[:, 0]) / ELEMENT_MM
    second = corners[:, 3] - corners[:, 0]
    second /= np.linalg.norm(second, axis=1, keepdims=True)
    rows, columns = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]
    membrane = (girder * first[:, 0] ** 2)[:, None] * first[:, rows] * first[:, columns]
    membrane *= random.normal(1, 0.01, (len(centre), 1))
    bending = (18 * ripple * (1.2 - height))[:, None] * second[:, rows] * second[:, columns]
    return membrane + bending, membrane - bending
