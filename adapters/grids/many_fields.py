"""A VTU file with many load cases, of which memory holds one at a time.

VTK reads all arrays at once, or parses the whole file again for each. So the stress arrays are
cut out of the XML here, and handed to VTK one by one.
"""

import mmap
import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import unescape
from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules import vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import VTK_CHAR

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.grids.grid import Grid
from weldtoe.adapters.grids.grid_file import DAMAGED, GridFile
from weldtoe.adapters.grids.vtk_data import component_names, grid_from_pyvista, vtk_errors
from weldtoe.adapters.grids.vtk_sizes import mapped, tag_starts
from weldtoe.adapters.result_file import Field

_MOST_READ_AT_ONCE = 8
_TAG = re.compile(rb"<(/?\w+)([^>]*)>")
_ATTRIBUTE = re.compile(rb"""(\w+)\s*=\s*(["'])(.*?)\2""")


@dataclass(frozen=True)
class _Array:
    """An XML element's place in the file, and its offset in any appended data."""

    name: str
    on_cells: bool
    start: int
    end: int
    offset: int | None


class _Index:
    """Where a file's tensor arrays lie."""

    def __init__(self, data: mmap.mmap) -> None:
        self.arrays: list[_Array] = []
        self.root = self.appended_tag = b""
        self.appended_at = self.pieces = 0
        self.offsets: list[int] = []
        self.has_ghosts = False
        section, opened = b"", None
        for position in tag_starts(data):
            if not (tag := _TAG.match(data, position)):
                continue
            kind = tag[1]
            if kind == b"DataArray":
                keys = {key: value for key, _, value in _ATTRIBUTE.findall(tag[2])}
                opened = (keys, position)
                self.offsets += [int(keys[b"offset"])] if b"offset" in keys else []
                self.has_ghosts |= keys.get(b"Name") == b"vtkGhostType"
            if opened and (kind == b"/DataArray" or (kind == b"DataArray" and tag[2][-1:] == b"/")):
                self._add(section, *opened, tag.end())
                opened = None
            elif kind == b"VTKFile":
                self.root = tag[0]
            elif kind == b"AppendedData":
                self.appended_tag, self.appended_at = tag[0], data.find(b"_", tag.end()) + 1
            elif not opened:
                section, self.pieces = kind, self.pieces + (kind == b"Piece")

    def _add(self, section: bytes, keys: dict[bytes, bytes], start: int, end: int) -> None:
        if section in (b"CellData", b"PointData") and int(keys.get(b"NumberOfComponents", 1)) >= 6:
            name = unescape(keys.get(b"Name", b"").decode("utf-8", "replace"))
            offset = int(keys[b"offset"]) if keys.get(b"format") == b"appended" else None
            self.arrays.append(_Array(name, section == b"CellData", start, end, offset))


def open_many_fields(path: Path) -> GridFile | None:
    """None where the file is as well read whole."""
    with vtk_errors(path), mapped(path) as data:
        index = _Index(data)
        if len(index.arrays) <= _MOST_READ_AT_ONCE or index.pieces != 1 or index.has_ghosts:
            return None
        if b"</VTKFile>" not in data[-200:]:
            raise InputError("it is cut short", path, remedy=DAMAGED)
        reader = vtkIOXML.vtkXMLUnstructuredGridReader()
        if index.appended_tag:
            reader.SetFileName(str(path))
            reader.UpdateInformation()
            for array in index.arrays:
                choose = reader.SetCellArrayStatus if array.on_cells else reader.SetPointArrayStatus
                choose(array.name, 0)
            reader.Update()
        else:
            cuts = [0, *(edge for a in index.arrays for edge in (a.start, a.end)), len(data)]
            _parse(reader, list(_spans(path, cuts[::2], cuts[1::2])))
        grid = grid_from_pyvista(reader.GetOutput())
    return _ManyFields(path, grid, index)


class _ManyFields(GridFile):
    def __init__(self, path: Path, grid: Grid, index: _Index) -> None:
        self._index = index
        self._arrays = {a.name: a for a in sorted(index.arrays, key=lambda a: a.on_cells)}
        super().__init__(path, grid)

    def _field_names(self, grid: Grid) -> list[str]:
        return list(dict.fromkeys([*super()._field_names(grid), *self._arrays]))

    def read_field(self, name: str, index: int = 0) -> Field:
        if name not in self._arrays:
            return super().read_field(name, index)
        assert self.path is not None
        array, reader = self._arrays[name], vtkIOXML.vtkXMLImageDataReader()
        rows = len(self._grid.cell_types if array.on_cells else self._grid.points)
        with vtk_errors(self.path), mapped(self.path) as data:
            _parse(reader, self._as_image(data, array, rows))
            found = reader.GetOutput().GetPointData().GetArray(0)
            names, values = component_names(found), np.asarray(pv.convert_array(found))
        if array.on_cells:
            return Field(values[self._cells], None, names)
        return Field(values, self._node_rows, names)

    def _as_image(self, data: mmap.mmap, array: _Array, rows: int) -> list[bytes]:
        """A file whose only array is this one, on a line of points."""
        index, element, extent = (
            self._index,
            data[array.start : array.end],
            b"0 %d 0 0 0 0" % (rows - 1),
        )
        appended = []
        if array.offset is not None:
            element = re.sub(rb"""offset\s*=\s*["'][^"']*["']""", b'offset="0"', element, count=1)
            end = min((each for each in index.offsets if each > array.offset), default=len(data))
            content = data[index.appended_at + array.offset : index.appended_at + end]
            appended = [index.appended_tag, b"_", content, b"</AppendedData>"]
        return [
            index.root.replace(b"UnstructuredGrid", b"ImageData"),
            b'<ImageData WholeExtent="%s"><Piece Extent="%s"><PointData>' % (extent, extent),
            element,
            b"</PointData></Piece></ImageData>",
            *appended,
            b"</VTKFile>",
        ]


def _spans(path: Path, starts: list[int], ends: list[int]) -> Iterator[bytes]:
    # Through the map, the system would also load the pages around each span.
    with path.open("rb") as file:
        for start, end in zip(starts, ends, strict=True):
            file.seek(start)
            yield file.read(end - start)


def _parse(reader: Any, parts: list[bytes]) -> None:
    text = np.frombuffer(b"".join(parts), dtype=np.int8)
    content = numpy_to_vtk(text, array_type=VTK_CHAR)
    reader.ReadFromInputStringOn()
    reader.SetInputArray(content)
    reader.Update()
