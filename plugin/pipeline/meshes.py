"""The results on the mesh, and as lines along the welds."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import pyvista as pv

from weldtoe.adapters.vtk_grid import to_pyvista
from weldtoe.pipeline.read_outs import ReadOuts
from weldtoe.pipeline.tabulate import Tables
from weldtoe.pipeline.verdicts import VERDICTS, worst_of_each

# The columns that can be coloured, and for each whether its smallest value is the worst.
MAPPED = {
    "stress_range_mpa": False,
    "damage": False,
    "life_years": True,
    "pof": False,
    "beta": True,
    "tailored_fat": True,
    "required_fat": False,
    "utilisation": False,
    "crack_pof": False,
    "vibration_range_mpa": False,
    "threshold_range_mpa": True,
    "vibration_damage": False,
    "growth_life_years": True,
    "growth_pof": False,
    "next_inspection_year": True,
}


def result_mesh(read_outs: ReadOuts, tables: Tables, cell_zone: np.ndarray) -> pv.UnstructuredGrid:
    """The model's mesh. An element at a weld has the worst value of its hot spots; others NaN.

    `cell_zone` is (cells,) rows of the zone table, or -1.
    """
    geometry = read_outs.geometry
    grid = to_pyvista(geometry.mesh).copy()  # the cache's arrays must not outlive the run
    cell = geometry.spots.cell[tables.reported]
    for name, smallest_is_worst in MAPPED.items():
        if name in tables.hotspots:
            values = np.full(grid.n_cells, np.nan)
            pick = np.fmin if smallest_is_worst else np.fmax
            pick.at(values, cell, tables.hotspots[name].to_numpy())
            grid.cell_data[name] = values
    verdict = np.full(grid.n_cells, -1, dtype=np.int8)
    np.maximum.at(verdict, cell, _verdict_codes(tables))
    grid.cell_data["verdict"] = verdict

    zone = cell_zone.astype(np.int32)
    worst = worst_of_each(cell, tables.rank)
    zone[cell[worst]] = _zone_rows(tables)[worst]
    grid.cell_data["zone"] = zone
    if "fat_class" in tables.zones:
        grid.cell_data["fat_class"] = np.append(tables.zones["fat_class"], np.nan)[zone]
    grid.set_active_scalars(_headline(tables), "cell")
    return grid


def weld_lines(read_outs: ReadOuts, tables: Tables) -> pv.PolyData:
    """One line for each row of the hot-spot table, along its stretch of weld."""
    geometry, rows = read_outs.geometry, tables.reported
    nodes, ends = np.unique(geometry.spots.edge[rows], return_inverse=True)
    lines = pv.PolyData()
    lines.points = geometry.mesh.points[nodes]
    lines.lines = pv.CellArray.from_regular_cells(ends.reshape(-1, 2))
    for name in MAPPED:
        if name in tables.hotspots:
            lines.cell_data[name] = tables.hotspots[name].to_numpy().copy()
    lines.cell_data["verdict"] = _verdict_codes(tables)
    lines.cell_data["zone"] = _zone_rows(tables)
    points = read_outs.readout.points[rows]
    used = int(np.isfinite(points[..., 0]).any(axis=0).sum())
    for number in range(max(used, 1)):
        lines.cell_data[f"readout_point_{number + 1}"] = points[:, number].astype(np.float32)
    lines.set_active_scalars(_headline(tables), "cell")
    return lines


def _headline(tables: Tables) -> str:
    return "utilisation" if "utilisation" in tables.hotspots else "crack_pof"


def _verdict_codes(tables: Tables) -> np.ndarray:
    return _positions(tables.hotspots["verdict"], VERDICTS).astype(np.int8)


def _zone_rows(tables: Tables) -> np.ndarray:
    return _positions(tables.hotspots["zone"], tables.zones["zone"]).astype(np.int32)


def _positions(column: pd.Series, names: Iterable[str]) -> np.ndarray:
    codes, found = column.factorize()
    return np.array([list(names).index(name) for name in found])[codes]
