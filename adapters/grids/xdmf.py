"""XDMF: one grid through meshio, and time series, which meshio refuses, through VTK."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import meshio

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.grids.grid import Grid
from weldtoe.adapters.grids.grid_file import GridFile, library_errors
from weldtoe.adapters.grids.meshio_files import grid_from_meshio

_TENSOR6_ORDER = ("xx", "xy", "xz", "yy", "yz", "zz")
_TENSOR6_IN_NINE = [0, 1, 2, 4, 5, 8]
_MESHIO_GRID_NAMES = {"Grid", "TimeSeries_meshio"}


def open_xdmf(path: Path) -> GridFile:
    """The grid, with the HDF5 files that hold its arrays as companions."""
    with library_errors(path):
        root = ElementTree.parse(path).getroot()
    companions = _heavy_files(path, root)
    tensors = {
        attribute.get("Name", "")
        for attribute in root.iter("Attribute")
        if attribute.get("AttributeType") == "Tensor6"
    }
    # meshio calls any six columns Tensor6, and leaves them in the order that it was given.
    is_ordered = not any(grid.get("Name") in _MESHIO_GRID_NAMES for grid in root.iter("Grid"))

    def mend(grid: Grid) -> Grid:
        for arrays in (grid.cell_arrays, grid.node_arrays):
            for name in tensors & arrays.keys():
                if arrays[name].shape[1:] == (9,):
                    arrays[name] = arrays[name][:, _TENSOR6_IN_NINE]
        names = dict.fromkeys(tensors if is_ordered else (), _TENSOR6_ORDER)
        return replace(grid, component_names=dict(names))

    file = None
    with library_errors(path), suppress(meshio.ReadError):
        file = GridFile(path, mend(grid_from_meshio(meshio.xdmf.read(path))))
    if file is None:
        from weldtoe.adapters.grids.vtk_files import open_with_pyvista

        file = open_with_pyvista(path, ".xdmf", mend)
    file.companions = companions
    if tensors and is_ordered:
        file.notes.append(
            f"Tensor6 fields are read in XDMF's order, {' '.join(_TENSOR6_ORDER)}. "
            "Set components if the exporter wrote another."
        )
    return file


def _heavy_files(path: Path, root: ElementTree.Element) -> list[Path]:
    names = [
        (item.text or "").strip().rpartition(":")[0]
        for item in root.iter("DataItem")
        if item.get("Format") == "HDF"
    ]
    files = [path.parent / name for name in dict.fromkeys(names)]
    for file in files:
        if not file.is_file():
            raise InputError(f"its data file {file.name} is missing", path, remedy="Copy it too")
    return files
