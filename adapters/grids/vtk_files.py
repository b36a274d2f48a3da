"""VTK's formats, through PyVista."""

import re
from dataclasses import replace
from html import unescape
from pathlib import Path

import pyvista as pv

from weldtoe.adapters.grids.grid import Grid
from weldtoe.adapters.grids.grid_file import GridFile, open_grids
from weldtoe.adapters.grids.many_fields import open_many_fields
from weldtoe.adapters.grids.vtk_data import grid_from_pyvista, vtk_errors
from weldtoe.adapters.grids.vtk_sizes import refuse_absurd_sizes, refuse_cut_text

_LISTS_OF_FILES = (".pvtu", ".pvd", ".vtm")


def open_vtk(path: Path) -> GridFile:
    """VTU, legacy VTK, VTP, VTKHDF, and the files that list such pieces or times."""
    suffix, companions = path.suffix.lower(), []
    if suffix in _LISTS_OF_FILES:
        listed = re.findall(r'\b(?:Source|file)="([^"]+)"', path.read_text("utf-8", "replace"))
        companions = [path.parent / unescape(name) for name in dict.fromkeys(listed)]
    for part in (path, *companions):
        refuse_absurd_sizes(part)
    if suffix == ".vtk":
        refuse_cut_text(path)
    if suffix == ".vtu" and (many := open_many_fields(path)):
        return many
    with vtk_errors(path):
        reader = pv.get_reader(path, force_ext=suffix)
        times = list(reader.time_values) if isinstance(reader, pv.TimeReader) else []

    def load(index: int) -> Grid:
        with vtk_errors(path):
            if len(times) > 1:
                reader.set_active_time_point(index)
            grid = grid_from_pyvista(reader.read())
        return replace(grid, in_pieces=True) if suffix == ".pvtu" else grid

    file = open_grids(path, times, load)
    file.companions = companions
    return file
