"""Copies the records of an RST file into an .npz file: ``records.py RST NPZ [SET]``.

It runs as a process of its own, because ansys-mapdl-reader crashes on records that it does not
expect, and imports nothing of weldtoe, so as to start quickly. Positions in the headers are those
of "Description of the Results File" in the Mechanical APDL Programmer's Reference, less one.
"""

import importlib
import importlib.util
import sys
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

REFUSED = 3
LIBRARY = "ansys.mapdl.reader"

_SPARSE, _ZLIB = 0x18, 0x20
_DTYPES = ("<f8", "<f4", "<i4", "<i2")
_RESULT_HEADER = 103
_STRESSES, _ANGLES = 2, 9
_MOST_STRESSES = 88
_MOST_COMPONENT_MEMBERS = 200_000_000
_ROTATIONS = [4, 5, 6]
_CUT_SHORT = "the file is damaged or cut short\nCheck that the whole file was copied"


class RefusedError(Exception):
    """The cause, then the remedy on a second line."""


class Records:
    """Pointers count 4-byte words from the start of the file."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.words = np.asarray(np.memmap(name, np.uint8, "r"))
        self.words = self.words[: len(self.words) // 4 * 4].view("<i4")
        if len(self.words) < 200 or (self.words[0], self.words[2]) != (100, 12):
            raise RefusedError("this is no Ansys result file\nGive the .rst that the solver wrote")
        # Only the compiled part is used. The package's own start-up loads all of PyVista.
        sys.modules[LIBRARY] = importlib.util.module_from_spec(importlib.util.find_spec(LIBRARY))  # type: ignore
        self.library: Any = importlib.import_module(f"{LIBRARY}._binary_reader")
        self.header = self.one(_RESULT_HEADER, 80)
        if max(self.header[9], _long(self.header, 22, 23)) > len(self.words):
            raise RefusedError(_CUT_SHORT)

    def many(self, pointers: np.ndarray, width: int) -> tuple[np.ndarray, np.ndarray]:
        """(records, width) the first values of each, padded with zeros; and their true numbers."""
        lengths, flags = self._heads(pointers)
        values, sizes = np.zeros((len(pointers), width)), np.zeros(len(pointers), dtype=np.int64)
        is_sparse = flags & _SPARSE != 0
        kinds = 4 * lengths + (flags >> 6)
        for kind in np.unique(kinds[~is_sparse]):
            rows = np.flatnonzero((kinds == kind) & ~is_sparse)
            words = sliding_window_view(self.words, kind // 4)[pointers[rows] + 2]
            plain = words.view(_DTYPES[kind % 4])
            values[rows, : plain.shape[1]], sizes[rows] = plain[:, :width], plain.shape[1]
        # The library's bulk reader opens the file for writing, so they are unpacked one by one.
        for row in np.flatnonzero(is_sparse):
            record = self.library.c_read_record(self.name, pointers[row])
            values[row, : len(record)], sizes[row] = record[:width], len(record)
        return values, sizes

    def one(self, pointer: int, at_least: int = 0) -> np.ndarray:
        (length,), (flags,) = self._heads(np.array([pointer]))
        if flags & _SPARSE:
            record = self.library.c_read_record(self.name, pointer)
        else:
            record = self.words[pointer + 2 : pointer + 2 + length].view(_DTYPES[flags >> 6])
        record = record.astype(np.int32 if record.dtype.kind == "i" else float)
        return np.pad(record, (0, max(at_least - len(record), 0)))

    def after(self, pointer: int) -> int:
        return pointer + int(self.words[pointer]) + 3

    def _heads(self, pointers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        if ((pointers <= 0) | (pointers >= len(self.words) - 2)).any():
            raise RefusedError(_CUT_SHORT)
        lengths, flags = self.words[pointers].astype(np.int64), self.words[pointers + 1] >> 24 & 255
        if (flags & _ZLIB).any():
            raise RefusedError("zlib-compressed results are not read\nSolve with /FCOMP,RST,0")
        if ((lengths <= 0) | (pointers + lengths + 2 > len(self.words))).any():
            raise RefusedError(_CUT_SHORT)
        return lengths, flags


def _long(header: np.ndarray, low: int, high: int) -> int:
    return (int(header[high]) << 32) + (int(header[low]) & 0xFFFFFFFF)


def _set_pointers(file: Records) -> np.ndarray:
    header = file.header
    index = file.one(_long(header, 10, 40)).astype(np.int64)
    return (index[header[3] :][: header[8]] << 32) + (index[: header[8]] & 0xFFFFFFFF)


def _indexed(file: Records, geometry: np.ndarray, low: int) -> tuple[np.ndarray, np.ndarray]:
    """The numbers of the entries of an index table, and the pointers to their records."""
    if not (start := _long(geometry, low, low + 1)):
        return np.empty(0, np.int64), np.empty(0, np.int64)
    table = file.one(start).astype(np.int64)
    numbers = np.arange(1, len(table) + 1)
    if geometry[64]:  # newer files list the numbers in use, then the pointers
        numbers, table = table, file.one(file.after(start))[: len(table)].astype(np.int64)
    return numbers[table != 0], start + table[table != 0]


def _components(file: Records, geometry: np.ndarray) -> dict[str, np.ndarray]:
    found, pointer = {}, _long(geometry, 50, 51)
    for _ in range(geometry[48]):
        record, pointer = file.one(pointer), file.after(pointer)
        listed = record[9:][record[9:] != 0].astype(np.int64)
        if record[0] not in (1, 2) or not len(listed):
            continue
        # A negative number ends a range that begins at the one before it.
        first = np.where(listed < 0, np.abs(np.roll(listed, 1)) + 1, listed)
        counts = np.maximum(np.abs(listed) - first + 1, 0)
        if counts.sum() > _MOST_COMPONENT_MEMBERS:
            raise RefusedError(_CUT_SHORT)
        name = record[1:9].astype(">i4").tobytes().decode("latin-1").replace("\0", " ").strip()
        members = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        found[f"{'node' if record[0] == 1 else 'element'} set {name.encode().hex()}"] = members
    return found


def read_model(file: Records) -> dict[str, np.ndarray]:
    header = file.header
    geometry = file.one(_long(header, 15, 46), 80)
    node_count = int(geometry[3])
    if not 0 < node_count < len(file.words) // 5:
        raise RefusedError(_CUT_SHORT)
    ids, nodes = np.empty(node_count, np.int32), np.empty((node_count, 6))
    file.library.load_nodes(file.name, _long(geometry, 26, 27), node_count, nodes, ids)
    start = _long(geometry, 28, 29)
    real_numbers, reals = _indexed(file, geometry, 22)
    return {
        "header": header,
        "units": file.words[6],
        "node_ids": ids,
        "nodes": nodes,
        "elements": file.many(start + file.one(start).view("<i8")[: geometry[4]], 30)[0].astype(
            int
        ),
        "types": file.many(_indexed(file, geometry, 20)[1], 14)[0].astype(int),
        "sections": file.many(_indexed(file, geometry, 32)[1], 6)[0],
        "real_numbers": real_numbers,
        "reals": file.many(reals, 4)[0],
        "times": file.one(_long(header, 11, 41))[: header[8]],
        "sets": file.many(_set_pointers(file), 20)[0].astype(int),
    } | _components(file, geometry)


def read_set(file: Records, index: int) -> dict[str, np.ndarray]:
    """Rows follow the file's element order. A size of 0 means that the record is absent."""
    start = int(_set_pointers(file)[index])
    header = file.one(start, 200)
    if _long(header, 148, 149) not in (0, _long(file.header, 15, 46)):
        raise RefusedError("this set has a mesh of its own\nSolve without rezoning or remeshing")
    if not (offset := _long(header, 118, 119) or int(header[11])):
        raise RefusedError("this set has no element results\nSolve with OUTRES,STRS,ALL")
    relative = file.one(start + offset).view("<i8")[: header[1]]
    tables = start + offset + relative
    pointers = np.zeros((len(tables), _ANGLES + 1), dtype=np.int64)
    pointers[relative != 0] = file.many(tables[relative != 0], _ANGLES + 1)[0]
    found: dict[str, np.ndarray] = {}
    for name, column, width in (("stresses", _STRESSES, _MOST_STRESSES), ("angles", _ANGLES, 24)):
        # A negative pointer stands for that many zeros.
        values, sizes = np.zeros((len(tables), width)), -pointers[:, column]
        rows = np.flatnonzero(pointers[:, column] > 0)
        values[rows], sizes[rows] = file.many(tables[rows] + pointers[rows, column], width)
        found |= {name: values[:, : sizes.max(initial=0)], f"{name}_sizes": sizes}

    freedoms = header[20 : 20 + header[19]].tolist()
    offset = _long(header, 104, 105) or int(header[10])
    if offset and set(_ROTATIONS) <= set(freedoms):
        ids, solution = file.one(_long(file.header, 14, 45)), file.one(start + offset)
        if len(solution) == len(ids) * (len(freedoms) + header[97]):
            columns = [freedoms.index(rotation) for rotation in _ROTATIONS]
            found |= {"rotations": solution.reshape(len(ids), -1)[:, columns], "rotated_ids": ids}
    return found


def main(name: str, target: str, index: str | None = None) -> None:
    try:
        file = Records(name)
        arrays: Any = read_model(file) if index is None else read_set(file, int(index))
    except RefusedError as error:
        print(error)
        sys.exit(REFUSED)
    np.savez(target, **arrays)


if __name__ == "__main__":
    main(*sys.argv[1:])
