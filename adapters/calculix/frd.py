"""The blocks of an FRD file: the mesh is parsed at once, and results are only located."""

import mmap
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from weldtoe.adapters.assembly import Block
from weldtoe.adapters.calculix import frd_records as records
from weldtoe.adapters.errors import InputError

_REMEDY = "Check that CalculiX finished and that the file was copied whole"


@dataclass(frozen=True)
class ResultBlock:
    """Where one result of one increment lies in the file.

    Attributes:
        name: such as STRESS.
        components: the names of its columns.
        step: the number of the deck's step.
        analysis: 0 static, 1 time or frequency response, 2 eigenmode, 3 load step, 4 buckling.
        value: its time or frequency.
        form: 1 for text, 2 and 3 for single and double precision.
        span: its first byte, and the one after its last.
    """

    name: str
    components: tuple[str, ...]
    step: int
    analysis: int
    value: float
    form: int
    span: tuple[int, int]


@dataclass
class Frd:
    """An FRD file as CalculiX wrote it, with shells and beams still expanded."""

    node_ids: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    points: np.ndarray = field(default_factory=lambda: np.empty((0, 3)))
    blocks: list[Block] = field(default_factory=list)
    beam_count: int = 0
    results: list[ResultBlock] = field(default_factory=list)


def scan_frd(path: Path) -> Frd:
    """The mesh and the index of the results."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        scanner = _Scanner(data)
        try:
            return scanner.scan()
        except ValueError as error:
            raise InputError(str(error), path, scanner.place, _REMEDY) from error


def read_result(path: Path, block: ResultBlock) -> tuple[np.ndarray, np.ndarray]:
    """The node ids and (nodes, components) values of a result."""
    start, end = block.span
    try:
        with path.open("rb") as file:
            file.seek(start)
            data = file.read(end - start)
        if len(data) != end - start:
            raise ValueError("the file has changed since it was opened")
        return records.nodal_values(data, block.form, len(block.components))
    except (ValueError, OSError) as error:
        raise InputError(str(error), path, f"{block.name} at {block.value:g}", _REMEDY) from error


class _Scanner:
    def __init__(self, data: mmap.mmap) -> None:
        self.data = data
        self.place: str | None = None

    def scan(self) -> Frd:
        frd, step = Frd(), 1
        if b"1C" not in self.data[:100] and b"2C" not in self.data[:100]:
            raise ValueError("it does not begin as an FRD file does")
        while (line := self.data.readline()).strip() != b"9999":
            self.place = f"byte {self.data.tell() - len(line)}"
            if not line:
                raise ValueError("the file is cut short")
            if line.startswith(b"    2C"):
                self.place = "nodes"
                form = _form(line)
                start, end = self._skip_rows(_integer(line[24:36]), form, 3)
                frd.node_ids, frd.points = records.nodal_values(self.data[start:end], form, 3)
            elif line.startswith(b"    3C"):
                self.place = "elements"
                frd.blocks, frd.beam_count = records.as_blocks(self._elements(line))
            elif line.startswith(b"    1PSTEP"):
                step = _integer(line[48:60].strip() or b"1")
            elif line.startswith(b"  100C"):
                frd.results.append(self._result(line, step))
            elif line.startswith((b" -1", b" -2", b" -4", b" -5")):
                raise ValueError("a block has lost its header")
        return frd

    def _elements(self, header: bytes) -> records.ElementsByCode:
        start = self.data.tell()
        if _form(header) == records.ASCII:
            return records.ascii_elements(self.data[start : self._skip_text(start)])
        end = self.data.find(b"  100C", start)
        elements, size = records.binary_elements(self.data[start : end if end > 0 else None])
        self.data.seek(start + size)
        return elements

    def _result(self, header: bytes, step: int) -> ResultBlock:
        title = self.data.readline()
        if not title.startswith(b" -4"):
            raise ValueError("a result has no name")
        components = []
        for _ in range(_integer(title[13:18])):
            line = self.data.readline()
            if not line.startswith(b" -5"):
                raise ValueError("a result lacks the names of its components")
            # A flag of 1 marks a component, such as ALL, that is left for the viewer to compute.
            if line[33:38].strip() != b"1":
                components.append(_name(line))
        form = _form(header)
        span = self._skip_rows(_integer(header[24:36]), form, len(components))
        analysis, value = _integer(header[56:58]), float(header[12:24].decode("latin-1"))
        return ResultBlock(_name(title), tuple(components), step, analysis, value, form, span)

    def _skip_rows(self, count: int, form: int, columns: int) -> tuple[int, int]:
        start = self.data.tell()
        if count > len(self.data) - start:
            raise ValueError(f"a header announces {count} nodes, more than the file can hold")
        if form != records.ASCII:
            end = start + count * (4 + columns * np.dtype(records.BINARY_FLOATS[form]).itemsize)
            if end > len(self.data):
                raise ValueError("the file is cut short")
            self.data.seek(end)
            return start, end
        # Lines are nearly always of one length, which saves a search through the block.
        end = start + count * len(self.data.readline())
        return start, self._skip_text(end if self.data[end - 1 : end + 3] == b"\n -3" else start)

    def _skip_text(self, start: int) -> int:
        end = self.data.find(b"\n -3", start - 1) + 1
        if not end:
            raise ValueError("the file is cut short")
        self.data.seek(end)
        self.data.readline()
        return end


def _form(header: bytes) -> int:
    form = _integer(header[73:75])
    if form != records.ASCII and form not in records.BINARY_FLOATS:
        raise ValueError(f"the block format {form} is not one that CalculiX writes")
    return form


def _integer(text: bytes) -> int:
    if not text.strip().isdigit():
        raise ValueError("a header is malformed")
    return int(text)


def _name(line: bytes) -> str:
    return line[5:13].decode("latin-1").strip()
