"""Checks the counts in VTK's headers, which VTK trusts: an absurd one would end the process."""

import mmap
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.grids.grid_file import DAMAGED, library_errors

_MOST_VALUES = 10**9
_KEPT_BYTES = 2**24
# A node or a cell takes at least this share of a byte, however well it is compressed.
_MOST_VALUES_PER_BYTE = 100
_XML_COUNT = re.compile(rb'NumberOf\w+\s*=\s*"\s*(-?\d{1,30})')
_LEGACY_COUNTS = re.compile(
    rb"\n(?:POINTS|CELLS|CELL_TYPES|POLYGONS|LINES|VERTICES|POINT_DATA|CELL_DATA)"
    rb"((?: +-?\d{1,30}){1,2})"
)
_KEYWORD_LINE = re.compile(rb"\n((?!nan\b|inf\b)[A-Z_][^\n]{0,500})", re.I)
_COMPONENTS = {b"SCALARS": 1, b"VECTORS": 3, b"NORMALS": 3, b"TENSORS6": 6, b"TENSORS": 9}


def refuse_absurd_sizes(path: Path) -> None:
    """Looks at the headers alone."""
    with library_errors(path):
        limit = min(_MOST_VALUES, _MOST_VALUES_PER_BYTE * path.stat().st_size)
        counts = list(_counts(path))
    for count in counts:
        if not 0 <= count <= limit:
            cause = f"a header announces {count} values, more than the file can hold"
            raise InputError(cause, path, remedy=DAMAGED)


def _counts(path: Path) -> Iterator[int]:
    if path.suffix.lower() in (".vtkhdf", ".hdf"):
        yield from _hdf_counts(path)
        return
    with mapped(path) as data:
        if path.suffix.lower() == ".vtk":
            yield from map(int, b" ".join(_LEGACY_COUNTS.findall(data)).split())
            return
        for start in tag_starts(data):
            yield from map(int, _XML_COUNT.findall(data[start : start + 400]))


@contextmanager
def mapped(path: Path) -> Iterator[mmap.mmap]:
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        yield data


def tag_starts(data: mmap.mmap) -> Iterator[int]:
    """Where each XML tag begins, up to and with that of any appended data."""
    start, released = data.find(b"<"), 0
    while start >= 0:
        yield start
        if data[start : start + 13] == b"<AppendedData":
            return
        if start > released + _KEPT_BYTES and hasattr(data, "madvise"):
            # The pages behind would count as this process's memory.
            data.madvise(mmap.MADV_DONTNEED)
            released = start
        start = data.find(b"<", start + 1)


def _hdf_counts(path: Path) -> Iterator[int]:
    import h5py

    from weldtoe.adapters.hdf5_datasets import dataset

    with h5py.File(path, "r") as file:
        names: list[str] = []
        file.visit(names.append)
        for name in names:
            if isinstance(file[name], h5py.Dataset):
                array = dataset(file, name)
                if name.rpartition("/")[2].startswith("NumberOf"):
                    yield from array[()].ravel().tolist()


def refuse_cut_text(path: Path) -> None:
    """VTK fills the last array of a legacy text file with whatever memory holds, in silence."""
    with mapped(path) as data:
        if not re.search(rb"\nASCII\s", data[:600], re.I):
            return
        count, expected, start = 0, 0, 0
        for line in _KEYWORD_LINE.finditer(data):
            words, start = line[1].upper().split(), line.end()
            numbers = [int(word) for word in words[1:] if word.isdigit()]
            if words[0] in (b"POINT_DATA", b"CELL_DATA"):
                count, expected = sum(numbers), 0
            elif words[0] in _COMPONENTS:
                own = numbers[-1] if words[0] == b"SCALARS" and len(words) == 4 and numbers else 0
                expected = count * (own or _COMPONENTS[words[0]])
            elif len(words) == 4 and len(numbers) == 2 and words[1].isdigit():
                expected = numbers[0] * numbers[1] * (words[3] != b"STRING")
            elif words[0] != b"LOOKUP_TABLE" or numbers:
                expected = 0
        if len(data[start:].split()) < expected:
            raise InputError("it is cut short", path, remedy=DAMAGED)
