"""A user's table, with its columns by name."""

from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.tables import notation
from weldtoe.adapters.tables.cells import SPACES, WORKBOOK, Cells
from weldtoe.adapters.tables.decode import decode, read_bytes
from weldtoe.adapters.tables.delimited import split_text
from weldtoe.adapters.tables.header import Header, fold
from weldtoe.adapters.tables.layout import find_layout
from weldtoe.adapters.tables.truth import meanings
from weldtoe.adapters.tables.units import known_units, unit_size
from weldtoe.adapters.tables.workbook import split_workbook

_TOTALS = ("sum", "total", "totals", "all", "σ")


def read_table(path: str | PathLike[str]) -> "Table":
    """Read CSV, TSV, space-separated text or xlsx. The content decides which, not the name."""
    path = Path(path)
    content = read_bytes(path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an .xls workbook or an encrypted one", path, remedy="Save it as .xlsx or CSV"
        )
    is_zip = content.startswith(b"PK\x03\x04")
    cells = split_workbook(content, path) if is_zip else split_text(decode(content, path), path)
    return Table(path, *find_layout(cells, path))


@dataclass(frozen=True, eq=False)
class Matrix:
    """A table with numbers for headings, such as a scatter diagram.

    Attributes:
        corner: the text of the top left cell, such as ``"Hs\\Tz"``.
        rows: (rows,) the numbers in the first column.
        columns: (columns,) the numbers in the header.
        values: (rows, columns), NaN where a cell is blank.
    """

    corner: str
    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray


class Table:
    """Columns are asked for by any number of names, the preferred one first, or by position.

    Attributes:
        path: the file.
        headers: one for each column; empty for a file with no header.
        column_count: the number of columns.
        lines: (rows,) each row's line in the file, from 1.
    """

    def __init__(self, path: Path, headings: list[str], cells: Cells) -> None:
        self.path = path
        self.lines = cells.lines
        self._cells = cells
        width = max(int(cells.widths.max()), len(headings))
        padded = headings + [""] * (width - len(headings))
        self._columns = [
            index
            for index, heading in enumerate(padded)
            if heading or pc.max(pc.binary_length(cells.column(index))).as_py()
        ]
        self.column_count = len(self._columns)
        self.headers = tuple(Header.parse(padded[i]) for i in self._columns) if headings else ()

    def __len__(self) -> int:
        return len(self.lines)

    def has(self, *names: str) -> bool:
        return any(header.closeness(name) for name in names for header in self.headers)

    def is_remark(self, column: int) -> bool:
        """Whether a column holds words and no number, so that passing it over loses no data."""
        cells = pc.unique(self._texts(column)).to_pylist()
        return any(cells) and not any(map(notation.is_number, cells))

    def position(self, *names: str | int) -> int:
        """The position, from 0, of the first of `names` that the table has."""
        for name in names:
            if isinstance(name, int):
                if name < self.column_count:
                    return name
                continue
            fits = [header.closeness(name) for header in self.headers]
            best = [index for index, fit in enumerate(fits) if fit and fit == max(fits)]
            if len(best) > 1:
                listed = " and ".join(str(index + 1) for index in best)
                cause = f"columns {listed} could each be '{name}'"
                raise InputError(cause, self.path, "header", "Rename or remove all but one")
            if best:
                return best[0]
        wanted = names[0]
        if isinstance(wanted, int):
            raise InputError(f"there is no column {wanted + 1}", self.path, remedy="Add it")
        remedy = "Add a header row with one name for each column"
        if self.headers:
            remedy = suggest(wanted, (header.text for header in self.headers if header.text))
        elif self._cells.separator == SPACES:
            remedy += ", and put names that hold spaces in quotes"
        others = f" (or {', '.join(map(str, names[1:]))})" if names[1:] else ""
        raise InputError(f"there is no column '{wanted}'{others}", self.path, "header", remedy)

    def error(self, row: int, column: str | int, cause: str, remedy: str) -> InputError:
        """An error that names a cell's line, column and value, followed by `cause`."""
        index = self.position(column)
        value = self._texts(index)[int(row)].as_py()
        shown = f"'{value[:60]}'" if value else "a blank cell"
        unit = "row" if self._cells.separator == WORKBOOK else "line"
        place = f"{unit} {self.lines[row]}, {self._label(index)}"
        return InputError(f"{shown} {cause}", self.path, place, remedy)

    def text(self, *names: str | int, allow_blanks: bool = False) -> list[str]:
        """A column's cells, trimmed."""
        index = self.position(*names)
        texts = self._texts(index).to_pylist()
        if not allow_blanks and "" in texts:
            raise self.error(texts.index(""), index, "is not allowed here", "Fill it in")
        return texts

    def numbers(
        self,
        *names: str | int,
        quantity: str | None = None,
        unit: str | None = None,
        allow_blanks: bool = False,
    ) -> np.ndarray:
        """(rows,) a column's finite values, times a multiplier such as "thousands of".

        Args:
            quantity: converts from the header's unit to that of stress (MPa), length (mm),
                cycles, time (s), frequency (Hz), angle (degrees), speed (m/s), moment (kNm) or
                fraction (not %).
                Without it the header's unit is not looked at.
            unit: another unit to convert to, such as "m", "rad/s" or "knots". A column that
                states no unit is taken to be in the unit returned.
            allow_blanks: gives NaN for blank and NaN cells, instead of an error.
        """
        index = self.position(*names)
        factor = self._factor(index, quantity, unit)
        texts = self._texts(index)
        counts = quantity == "cycles" and factor == 1
        with np.errstate(over="ignore"):
            values = notation.parse(texts, self._decimal_mark(index, texts, counts)) * factor
        wrong = ~np.isfinite(values)
        if allow_blanks and wrong.any():
            wrong &= ~notation.is_blank(texts)
        if wrong.any():
            row = int(wrong.argmax())
            if notation.is_number(texts[row].as_py()) and "," in "".join(texts[:1000].to_pylist()):
                cause = "does not have the decimal mark of the other cells"
                raise self.error(row, index, cause, "Use either points or commas throughout")
            raise self.error(row, index, "is not a number", "Give a number, or remove the row")
        return values

    def booleans(self, *names: str | int, allow_blanks: bool = False) -> np.ndarray:
        """(rows,) true for 1, yes and the words for a run-out; false for 0, no and a failure.

        Under a heading that means failure, such as "Failed", true means failed throughout.
        `allow_blanks` takes blank cells as false.
        """
        index = self.position(*names)
        known = meanings(self.headers[index].name if self.headers else "")
        if allow_blanks:
            known |= {"": False}
        coded = self._texts(index).dictionary_encode()
        values = [known.get(fold(word)) for word in coded.dictionary.to_pylist()]
        codes = coded.indices.to_numpy()
        if None in values:
            row = int(np.argmax(codes == values.index(None)))
            remedy = "Write runout or failed, or 1 and 0 in a column named runout"
            raise self.error(row, index, "does not say clearly whether it is true", remedy)
        return np.array(values, dtype=bool)[codes]

    def matrix(self) -> Matrix:
        """The table as a matrix, without a last row or column of totals."""
        cells = self._cells
        if self.headers:
            headings = [header.text for header in self.headers]
        else:
            headings = [self._texts(i)[0].as_py() for i in range(self.column_count)]
            cells = cells.take(slice(1, None))
        if len(cells) and fold(self._texts(0)[-1].as_py()) in _TOTALS:
            cells = cells.take(slice(-1))
        labels = headings[1:-1] if fold(headings[-1]) in _TOTALS else headings[1:]
        texts = pa.array(labels, pa.large_string())
        columns = notation.parse(texts, "," if "," in "".join(labels) else ".")
        if not len(cells) or not labels or np.isnan(columns).any():
            raise InputError(
                f"the headings are not those of a matrix: {', '.join(headings)[:200]}",
                self.path,
                "header",
                "Give one number above each column, and one before each row",
            )
        placed = dict(zip(self._columns, headings, strict=True))
        body = Table(self.path, [placed.get(i, "") for i in range(max(placed) + 1)], cells)
        values = [body.numbers(i + 1, allow_blanks=True) for i in range(len(labels))]
        return Matrix(headings[0], body.numbers(0), columns, np.column_stack(values))

    def _texts(self, index: int) -> pa.Array:
        return self._cells.column(self._columns[index])

    def _label(self, index: int) -> str:
        heading = self.headers[index].text if self.headers else ""
        return f"column '{heading}'" if heading else f"column {index + 1}"

    def _factor(self, index: int, quantity: str | None, unit: str | None) -> float:
        if not self.headers:
            return 1.0
        header = self.headers[index]
        if quantity is None or (stated := header.stated_unit(quantity)) is None:
            return header.multiplier
        size = unit_size(stated, quantity)
        if size is None:
            raise InputError(
                f"'{stated}' is not a known unit of {quantity}",
                self.path,
                self._label(index),
                suggest(stated, known_units(quantity)),
            )
        wanted = unit_size(unit, quantity) if unit else 1.0
        if wanted is None:
            raise ValueError(f"{unit} is no unit of {quantity}")
        return header.multiplier * size / wanted

    @cached_property
    def _marks(self) -> set[str]:
        """The decimal marks that the table's columns prove."""
        columns = (self._texts(index) for index in range(self.column_count))
        return set().union(*map(notation.decimal_marks, columns))

    def _decimal_mark(self, index: int, texts: pa.Array, counts: bool) -> str:
        if marks := notation.decimal_marks(texts):
            return max(marks)
        ambiguous = notation.is_ambiguous(texts)
        if not ambiguous.any():
            return "."
        separator = self._cells.separator
        if len(self._marks) == 1 and separator != WORKBOOK:
            return max(self._marks)
        has_comma = "," in "".join(texts.filter(ambiguous).to_pylist())
        if not self._marks:
            # Who parts cells by commas writes decimal points, and cycles are whole numbers.
            if separator == "," and (counts or not has_comma):
                return "."
            if separator != ";" and not counts and not has_comma:
                return "."
        raise self.error(
            int(ambiguous.argmax()),
            index,
            "is ambiguous: its mark may be a decimal one or may part thousands",
            "Remove the thousands separators, or give one cell of the column a fourth decimal",
        )
