"""The records of a SIF file: a name in 8 columns, then lines of up to four 16-column numbers.

The file is indexed once and parsed in pieces, so that memory does not grow with its load cases.
"""

import codecs
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.fixed_width import line_starts, parse_floats, take_fields

REMEDY = "Check that the file is complete, and export it again as a formatted SIF file"

_NAME, _FIELD, _FIELDS_PER_LINE, _DECIMALS = 8, 16, 4, 8
_SPACE, _RETURN = b" \r"
_PIECE_BYTES = 1 << 23
_LARGEST_ID = 2**31

Span = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Records:
    """Records of one name: all their numbers, and where each record's begin, and how many."""

    values: np.ndarray
    starts: np.ndarray
    counts: np.ndarray

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: np.ndarray) -> "Records":
        return Records(self.values, self.starts[chosen], self.counts[chosen])

    def columns(self, first: int, count: int) -> np.ndarray:
        """(records, count) the numbers from position `first` on."""
        if (self.counts < first + count).any():
            raise ValueError("a record is cut short")
        return self.values[self.starts[:, None] + np.arange(first, first + count)]

    def integers(self, position: int) -> np.ndarray:
        """(records,) the whole number at `position`."""
        return as_integers(self.columns(position, 1)[:, 0])

    def without_headers(self) -> "Records":
        """Result records begin with their length, and a table's header with a negative one."""
        return self[self.integers(0) > 0]


def as_integers(values: np.ndarray) -> np.ndarray:
    """SIF writes its whole numbers as floats."""
    if not ((np.abs(values) < _LARGEST_ID) & (values == np.rint(values))).all():
        raise ValueError("an id or a count is not a whole number of a sensible size")
    return values.astype(np.int64)


class SifIndex:
    """Where the records of a file lie.

    Attributes:
        spans: the stretches of bytes that hold the records of each name.
        stress_spans: those that hold the RVSTRESS records of each result case.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.spans: dict[str, list[Span]] = defaultdict(list)
        self.stress_spans: dict[int, list[Span]] = defaultdict(list)
        with path.open("rb") as file, self.faults(None):
            position = 3 if file.read(3) == codecs.BOM_UTF8 else 0
            last_name, is_last = "", False
            while not is_last:
                file.seek(position)
                data = file.read(_PIECE_BYTES)
                is_last = len(data) < _PIECE_BYTES
                if b"\0" in data[:1000]:
                    raise ValueError("it is binary or UTF-16, and a SIF file is plain text")
                piece = _Piece(data)
                # The last record may go on in the next piece.
                whole = len(piece.heads) - (not is_last)
                if whole < 1:
                    raise ValueError("it is not laid out as a SIF file is")
                last_name = self._add(piece, whole, position)
                position += int(piece.bounds[whole])
            if last_name != "IEND":
                raise ValueError("the file is cut short: it does not end with an IEND record")

    @contextmanager
    def faults(self, place: str | None) -> Iterator[None]:
        """Gives the file and `place` to a ValueError that is raised inside."""
        try:
            yield
        except InputError:
            raise
        except (ValueError, OSError) as error:
            raise InputError(str(error), self.path, place, REMEDY) from error

    def pieces(self, name: str, spans: list[Span] | None = None) -> Iterator[Records]:
        """The records of that name, some megabytes at a time."""
        for piece in self._read(self.spans.get(name, []) if spans is None else spans):
            yield piece.records(name)

    def records(self, name: str) -> Records:
        """All the records of that name."""
        pieces = list(self.pieces(name))
        counts = np.concatenate([np.empty(0, np.int64), *(piece.counts for piece in pieces)])
        values = np.concatenate([np.empty(0), *(piece.values for piece in pieces)])
        return Records(values, np.cumsum(counts) - counts, counts)

    def names(self, name: str) -> dict[int, str]:
        """What the text records of that name call each number."""
        names = {}
        for piece in self._read(self.spans.get(name, [])):
            for record in np.flatnonzero(piece.names == _code(name)):
                head, *lines = piece.data[slice(*piece.bounds[record : record + 2])].splitlines()
                _, number, name_code = _Piece(head).records(name).columns(0, 3)[0]
                # The code is 100 times the lines of the name, plus its length.
                if name_code >= 100 and lines and (text := _decoded(lines[0]).strip()):
                    names[int(as_integers(number))] = text
        return names

    def _read(self, spans: list[Span]) -> Iterator["_Piece"]:
        for start, end in spans:
            with self.path.open("rb") as file:
                file.seek(start)
                data = file.read(end - start)
            if len(data) != end - start:
                raise ValueError("the file has changed since it was opened")
            yield _Piece(data)

    def _add(self, piece: "_Piece", count: int, position: int) -> str:
        """Indexes the first `count` records of a piece, and returns the last one's name."""
        names, bounds = piece.names[:count], piece.bounds + position
        for code, first, last in _extents(names):
            self.spans[_name(code)].append((int(bounds[first]), int(bounds[last + 1])))
        stresses = np.flatnonzero(names == _code("RVSTRESS"))
        fields = take_fields(piece.text, piece.bounds[stresses] + _NAME, 2 * _FIELD)
        lengths, cases = as_integers(parse_floats(fields.reshape(-1, 2, _FIELD), _DECIMALS)).T
        stresses = stresses[lengths > 0]
        for case, first, last in _extents(cases[lengths > 0]):
            span = int(bounds[stresses[first]]), int(bounds[stresses[last] + 1])
            self.stress_spans[int(case)].append(span)
        return _name(names[-1])


class _Piece:
    """Some bytes of the file, from the start of a record."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        # The padding ends the last line, and lets a short line be read at full width.
        self.text = np.frombuffer(data + b"\n" + b" " * (_NAME + 2 * _FIELD), np.uint8)
        self.lines = line_starts(self.text)
        first = self.text[self.lines[:-1]]
        self.heads = np.flatnonzero((first >= ord("A")) & (first <= ord("Z")))
        self.bounds = np.append(self.lines[self.heads], len(data))
        self.names = take_fields(self.text, self.bounds[:-1], _NAME).view("<u8")[:, 0]

    def records(self, name: str) -> Records:
        chosen = np.flatnonzero(self.names == _code(name))
        line_counts = np.diff(self.heads, append=len(self.lines) - 1)[chosen]
        lines = _runs(self.heads[chosen], line_counts)
        starts, ends = self.lines[lines], self.lines[lines + 1] - 1
        ends -= self.text[ends - 1] == _RETURN
        counts = np.clip((ends - starts - _NAME) // _FIELD, 0, _FIELDS_PER_LINE)
        last = starts + _NAME + counts * _FIELD
        if ((ends > last) & (counts < _FIELDS_PER_LINE) & (self.text[ends - 1] != _SPACE)).any():
            raise ValueError("the numbers of a line are not in columns of 16")
        for _ in range(_FIELDS_PER_LINE):
            counts -= (counts > 0) & (self.text[starts + _NAME - 1 + counts * _FIELD] == _SPACE)
        fields = take_fields(self.text, _runs(starts + _NAME, counts, _FIELD), _FIELD)
        totals = np.concatenate([[0], np.cumsum(counts)])[np.cumsum(np.append(0, line_counts))]
        return Records(parse_floats(fields, _DECIMALS), totals[:-1], np.diff(totals))


def _runs(firsts: np.ndarray, counts: np.ndarray, step: int = 1) -> np.ndarray:
    """`counts` numbers from each of `firsts` on, `step` apart."""
    before = np.cumsum(counts) - counts
    return np.repeat(firsts - step * before, counts) + step * np.arange(counts.sum())


def _extents(keys: np.ndarray) -> Iterator[tuple[np.generic, int, int]]:
    """Each key, with its first and its last position."""
    unique, first = np.unique(keys, return_index=True)
    last = len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]
    return zip(unique, first, last, strict=True)


def _code(name: str) -> np.uint64:
    return np.uint64(int.from_bytes(name.ljust(_NAME).encode(), "little"))


def _name(code: np.generic) -> str:
    return int(code.item()).to_bytes(_NAME, "little").decode("latin-1").split()[0]


def _decoded(text: bytes) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", "replace")
