"""The arrays and cells of an XDMF file. What cannot be read raises ValueError."""

from pathlib import Path
from xml.etree.ElementTree import Element

import h5py
import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.hdf5_datasets import dataset

# By XDMF's code: its names, VTK's code and the number of nodes, or 0 where that is listed.
_CELLS = {
    1: ("polyvertex", 2, 0),
    2: ("polyline", 4, 0),
    3: ("polygon", 7, 0),
    4: ("triangle", 5, 3),
    5: ("quadrilateral", 9, 4),
    6: ("tetrahedron", 10, 4),
    7: ("pyramid", 14, 5),
    8: ("wedge", 13, 6),
    9: ("hexahedron", 12, 8),
    34: ("edge_3", 21, 3),
    35: ("quadrilateral_9 quad_9", 28, 9),
    36: ("triangle_6 tri_6", 22, 6),
    37: ("quadrilateral_8 quad_8", 23, 8),
    38: ("tetrahedron_10 tet_10", 24, 10),
    39: ("pyramid_13", 27, 13),
    40: ("wedge_15", 26, 15),
    41: ("wedge_18", 32, 18),
    48: ("hexahedron_20 hex_20", 25, 20),
    50: ("hexahedron_27 hex_27", 29, 27),
}
_KINDS = {"Float": "f", "Int": "i", "UInt": "u", "Char": "i", "UChar": "u"}


def heavy_files(path: Path, root: Element) -> list[Path]:
    """The files that hold the arrays."""
    items = (item for item in root.iter("DataItem") if item.get("Format") in ("HDF", "Binary"))
    files = list(dict.fromkeys(_source(path, item)[0] for item in items if not len(item)))
    for file in files:
        if not file.is_file():
            raise InputError(f"its data file {file.name} is missing", path, remedy="Copy it too")
    return files


def read_array(path: Path, item: Element) -> np.ndarray:
    """A DataItem, in the shape that it declares."""
    if len(item) or "Reference" in item.attrib:
        raise ValueError("arrays that are slices, functions or references are not read")
    shape = [int(size) for size in item.attrib["Dimensions"].split()]
    number_type = item.get("NumberType") or item.get("DataType", "Float")
    kind, form = _KINDS[number_type], item.get("Format", "XML")
    if form == "XML":
        values = np.array((item.text or "").split(), dtype=float if kind == "f" else np.int64)
    elif form == "HDF":
        source, name = _source(path, item)
        with h5py.File(source, "r") as file:
            values = dataset(file, name)[()]
    else:
        order = {"Big": ">", "Little": "<"}.get(item.get("Endian", ""), "=")
        size = 1 if "Char" in number_type else int(item.get("Precision", 4))
        data, start = _source(path, item)[0].read_bytes(), int(item.get("Seek", 0))
        values = np.frombuffer(data, f"{order}{kind}{size}", int(np.prod(shape)), start)
    return values.reshape(shape)


def read_cells(path: Path, topology: Element) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """VTK's cell types, offsets and connectivity."""
    name = (topology.get("TopologyType") or topology.get("Type", "")).lower()
    listed = read_array(path, topology.findall("DataItem")[0]).astype(np.int64)
    if name == "mixed":
        runs = _runs(listed.ravel())
    elif found := [cell for cell in _CELLS.values() if name in cell[0].split()]:
        _, code, count = found[0]
        count = count or int(topology.get("NodesPerElement") or listed.shape[-1])
        runs = [(code, listed.reshape(-1, count))]
    else:
        raise ValueError(f"the topology '{name}' is not read")
    sizes = [len(nodes) for _, nodes in runs]
    offsets = np.append(0, np.cumsum(np.repeat([nodes.shape[1] for _, nodes in runs], sizes)))
    connectivity = np.concatenate([nodes.ravel() for _, nodes in runs])
    types = np.repeat([code for code, _ in runs], sizes).astype(np.uint8)
    return types, offsets, connectivity - int(topology.get("BaseOffset", 0))


def _runs(words: np.ndarray) -> list[tuple[int, np.ndarray]]:
    """A mixed topology lists each cell's type before its nodes. Like cells are taken together."""
    runs, position, window = [], 0, 64
    while position < len(words):
        if int(words[position]) not in _CELLS:
            raise ValueError(f"the cell type {words[position]} is not read")
        _, code, count = _CELLS[int(words[position])]
        head = 1 if count else 2
        size = head + (count or int(words[position + 1]))
        if not head < size <= len(words) - position:
            raise ValueError("a cell is cut short")
        rows = min(window, (len(words) - position) // size)
        cells = words[position : position + rows * size].reshape(rows, size)
        rows = int((cells[:, :head] != cells[0, :head]).any(axis=1).argmax()) or rows
        runs.append((code, cells[:rows, head:]))
        position, window = position + rows * size, 2 * rows + 64
    return runs


def _source(path: Path, item: Element) -> tuple[Path, str]:
    """The file, and the name of the array in it."""
    file, name = (item.text or "").strip(), ""
    if item.get("Format") == "HDF":
        file, _, name = file.rpartition(":")
    return path.parent / file, name
