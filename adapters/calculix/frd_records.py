"""The records inside the blocks of an FRD file. Bad data raises ValueError."""

import re

import numpy as np

from weldtoe.adapters.assembly import Block
from weldtoe.adapters.fixed_width import line_starts, parse_floats, parse_integers, take_fields
from weldtoe.adapters.mesh import CellType

ASCII = 1
BINARY_FLOATS = {2: "<f4", 3: "<f8"}

_CELL_TYPES = {
    1: CellType.HEX8,
    2: CellType.WEDGE6,
    3: CellType.TET4,
    4: CellType.HEX20,
    5: CellType.WEDGE15,
    6: CellType.TET10,
    7: CellType.TRI3,
    8: CellType.TRI6,
    9: CellType.QUAD4,
    10: CellType.QUAD8,
}
_NODE_COUNTS = {code: cell_type.nodes for code, cell_type in _CELL_TYPES.items()} | {11: 2, 12: 3}
# FRD lists the nodes on the vertical edges before those of the top face.
_TO_VTK = {
    CellType.HEX20: [*range(12), 16, 17, 18, 19, 12, 13, 14, 15],
    CellType.WEDGE15: [*range(9), 12, 13, 14, 9, 10, 11],
}
_KEY, _ID, _VALUE, _IDS_PER_LINE = 3, 10, 12, 10
_WIDE_EXPONENT = re.compile(rb"-?\d\.\d{5}E[+-]\d{3}")

ElementsByCode = dict[int, tuple[np.ndarray, np.ndarray]]


def nodal_values(data: bytes, form: int, columns: int) -> tuple[np.ndarray, np.ndarray]:
    """The node ids and (nodes, columns) values of a block of coordinates or results."""
    if form != ASCII:
        records = np.frombuffer(data, [("id", "<i4"), ("values", BINARY_FLOATS[form], columns)])
        with np.errstate(invalid="ignore"):
            return records["id"].astype(np.int64), records["values"].astype(np.float64)
    if not data:
        return np.empty(0, dtype=np.int64), np.empty((0, columns))
    text = np.frombuffer(data, np.uint8)
    first, end, length = _KEY + _ID, _KEY + _ID + columns * _VALUE, data.find(b"\n") + 1
    if _WIDE_EXPONENT.match(data, first):
        # Some Windows builds print three-digit exponents, which push the columns about.
        ids = parse_integers(take_fields(text, line_starts(text)[:-1] + _KEY, _ID))
        return ids, np.array(_WIDE_EXPONENT.findall(data), dtype=float).reshape(len(ids), columns)
    if length > end and len(text) % length == 0 and (text[length - 1 :: length] == 10).all():
        lines = text.reshape(-1, length)
    else:
        lines = take_fields(text, line_starts(text)[:-1], end)
    values = parse_floats(lines[:, first:end].reshape(-1, columns, _VALUE), decimals=5)
    return parse_integers(lines[:, _KEY:first]), values


def ascii_elements(data: bytes) -> ElementsByCode:
    """The ids and node ids of the elements, by FRD's type code."""
    text = np.frombuffer(data, np.uint8)
    starts = line_starts(text)
    heads = np.flatnonzero(take_fields(text, starts[:-1], _KEY)[:, 2] == ord("1"))
    fields = take_fields(text, starts[heads] + _KEY, _ID + 5)
    ids, codes = parse_integers(fields[:, :_ID]), parse_integers(fields[:, _ID:])
    line_counts = np.diff(heads, append=len(starts) - 1) - 1
    elements = {}
    for code in np.unique(codes).tolist():
        chosen, count = codes == code, _node_count(code)
        per_line = [min(_IDS_PER_LINE, left) for left in range(count, 0, -_IDS_PER_LINE)]
        if (line_counts[chosen] != len(per_line)).any():
            raise ValueError("an element has the wrong number of nodes")
        lines = [
            take_fields(text, starts[heads[chosen] + line] + _KEY, _ID * on_line)
            for line, on_line in enumerate(per_line, 1)
        ]
        elements[code] = ids[chosen], parse_integers(np.hstack(lines).reshape(-1, count, _ID))
    return elements


def binary_elements(data: bytes) -> tuple[ElementsByCode, int]:
    """As `ascii_elements`, from the start of `data`; and how many bytes they take."""
    words = np.frombuffer(data, "<i4", len(data) // 4)
    runs: dict[int, list[np.ndarray]] = {}
    position, window = 0, 64
    # The header's count cannot be trusted, so go on until the text of the next header.
    while position + 1 < len(words) and (code := int(words[position + 1])) in _NODE_COUNTS:
        size = 4 + _NODE_COUNTS[code]
        count = min(window, (len(words) - position) // size)
        if not count:
            raise ValueError("an element is cut short")
        records = words[position : position + count * size].reshape(count, size)
        count = int(np.argmax(records[:, 1] != code)) or count
        runs.setdefault(code, []).append(records[:count])
        position, window = position + count * size, 2 * count + 64
    joined = {code: np.concatenate(parts).astype(np.int64) for code, parts in runs.items()}
    return {code: (rows[:, 0], rows[:, 4:]) for code, rows in joined.items()}, 4 * position


def as_blocks(elements: ElementsByCode) -> tuple[list[Block], int]:
    """The shells and solids in VTK's node order, and the number of beams."""
    blocks = [
        Block(cell_type, ids, nodes[:, _TO_VTK.get(cell_type, slice(None))])
        for code, (ids, nodes) in sorted(elements.items())
        if (cell_type := _CELL_TYPES.get(code))
    ]
    return blocks, sum(len(ids) for code, (ids, _) in elements.items() if code not in _CELL_TYPES)


def _node_count(code: int) -> int:
    if code not in _NODE_COUNTS:
        raise ValueError(f"the element type {code} is unknown")
    return _NODE_COUNTS[code]
