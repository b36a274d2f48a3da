"""XDMF: an unstructured grid, or a series of them in time.

meshio fails on mixed quadratic cells and on DOLFINx's files, and VTK gives a time series that
meshio wrote a second block with the first time's values. So the XML is followed here.
"""

import re
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.grids.grid import Grid
from weldtoe.adapters.grids.grid_file import GridFile, library_errors, open_grids
from weldtoe.adapters.grids.xdmf_arrays import heavy_files, read_array, read_cells

_TENSOR6_ORDER = ("xx", "xy", "xz", "yy", "yz", "zz")
_MESHIO_GRID_NAMES = {"Grid", "TimeSeries_meshio"}
_AS_VTU = "Save it as a VTU file"


def open_xdmf(path: Path) -> GridFile:
    """The grid, with the files that hold its arrays as companions."""
    with library_errors(path):
        root = ElementTree.parse(path).getroot()
        companions = heavy_files(path, root)
        by_time: dict[float | None, list[Element]] = defaultdict(list)
        for domain in root.findall("Domain"):
            _collect(domain, None, by_time)
    timeless = by_time.pop(None, [])
    times = sorted(time for time in by_time if time is not None)
    # meshio calls any six columns Tensor6, and leaves them in the order that it was given.
    is_ordered = not any(grid.get("Name") in _MESHIO_GRID_NAMES for grid in root.iter("Grid"))
    tensors = [a.get("Name", "") for a in root.iter("Attribute") if _kind(a) == "tensor6"]
    names = dict.fromkeys(tensors if is_ordered else (), _TENSOR6_ORDER)

    def load(index: int) -> Grid:
        with library_errors(path):
            return _grid(path, root, timeless + (by_time[times[index]] if times else []), names)

    file = open_grids(path, times, load)
    file.companions = companions
    if names:
        file.notes.append(
            f"Tensor6 fields are read in XDMF's order, {' '.join(_TENSOR6_ORDER)}. "
            "Set components if the exporter wrote another."
        )
    return file


def _collect(parent: Element, time: float | None, found: dict[float | None, list[Element]]) -> None:
    """Sorts the grids under `parent` by their time."""
    listed = parent.findtext("Time/DataItem", "").split()
    for number, grid in enumerate(parent.findall("Grid")):
        own = grid.find("Time[@Value]")
        at = float(own.attrib["Value"]) if own is not None else time
        at = float(listed[number]) if listed else at
        if grid.find("Grid") is None:
            found[at].append(grid)
        else:
            _collect(grid, at, found)


def _grid(path: Path, root: Element, grids: list[Element], names: dict[str, tuple]) -> Grid:
    """Grids of one time share their mesh: exporters repeat it for each field."""
    parts = dict.fromkeys((_part(root, g, "Geometry"), _part(root, g, "Topology")) for g in grids)
    meshes = [(_points(path, points), *read_cells(path, cells)) for points, cells in parts]
    if not meshes:
        raise InputError("it holds no grid", path, remedy=_AS_VTU)
    if not all(
        np.array_equal(a, b) for mesh in meshes for a, b in zip(mesh, meshes[0], strict=True)
    ):
        raise InputError("an XDMF file of several meshes is not read", path, remedy=_AS_VTU)
    points, cell_types, offsets, connectivity = meshes[0]
    arrays: dict[str, dict[str, np.ndarray]] = {"Cell": {}, "Node": {}}
    for attribute in (attribute for grid in grids for attribute in grid.findall("Attribute")):
        place, item = attribute.get("Center", "Node"), attribute.find("DataItem")
        if place in arrays and item is not None:
            arrays[place][attribute.get("Name", "")] = read_array(path, item)
    return Grid(points, cell_types, offsets, connectivity, arrays["Cell"], arrays["Node"], names)


def _part(root: Element, grid: Element, tag: str) -> Element:
    """A grid's own topology or geometry, or the one that it includes or refers to by name."""
    own = grid.find(tag)
    if own is not None and own.find("DataItem") is not None:
        return own
    pointers = " ".join(e.get("xpointer", "") + e.get("Reference", "") for e in grid)
    named = re.findall(r"@Name=['\"]([^'\"]*)", pointers)
    scopes = [e for e in root.iter() if e.get("Name") in named] or [root]
    whole = (e for scope in scopes for e in scope.iter(tag) if e.find("DataItem") is not None)
    if (found := next(whole, None)) is None:
        raise ValueError(f"a grid lists no {tag.lower()}")
    return found


def _points(path: Path, geometry: Element) -> np.ndarray:
    arrays = [read_array(path, item) for item in geometry.findall("DataItem")]
    kind = _kind(geometry) or "xyz"
    if kind in ("xyz", "xy"):
        return arrays[0].reshape(-1, len(kind))
    if kind in ("x_y_z", "x_y"):
        return np.column_stack([array.ravel() for array in arrays])
    raise InputError(f"the geometry type {kind.upper()} is not read", path, remedy=_AS_VTU)


def _kind(element: Element) -> str:
    return (element.get(f"{element.tag}Type") or element.get("Type", "")).lower()
