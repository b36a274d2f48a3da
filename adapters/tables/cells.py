"""Rows of text cells, as a file holds them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

SPACES = " "
WORKBOOK = ""


@dataclass(frozen=True, eq=False)
class Cells:
    """Rows of any length.

    Attributes:
        values: the trimmed text of all cells, row after row.
        starts: (rows,) the position in `values` of each row's first cell.
        lengths: (rows,) the number of cells in each row.
        lines: (rows,) each row's line in the file, from 1.
        separator: what parts the cells: a character, `SPACES` or `WORKBOOK`.
    """

    values: pa.Array
    starts: np.ndarray
    lengths: np.ndarray
    lines: np.ndarray
    separator: str

    @classmethod
    def from_rows(cls, rows: pa.Array, lines: np.ndarray, separator: str) -> "Cells":
        """The rows of a list array, without those that are blank or only draw a line."""
        lengths = pc.list_value_length(rows).to_numpy().astype(np.int64)
        values = pc.utf8_trim_whitespace(rows.flatten())
        cells = cls(values, np.cumsum(lengths) - lengths, lengths, lines, separator)
        is_rule = matches(cells.column(0), r"^[-=_+*]{3,}$")
        is_rule[is_rule] = [
            not any(cell.strip("-=_+*") for cell in cells.row(row)) for row in np.where(is_rule)[0]
        ]
        return cells.take((cells.widths > 0) & ~is_rule)

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def widths(self) -> np.ndarray:
        """(rows,) each row's length without its trailing blanks."""
        filled = np.flatnonzero(pc.binary_length(self.values).to_numpy())
        last = np.append(-1, filled)[np.searchsorted(filled, self.starts + self.lengths)]
        return np.maximum(last + 1 - self.starts, 0)

    def take(self, rows: np.ndarray | slice) -> "Cells":
        return replace(
            self, starts=self.starts[rows], lengths=self.lengths[rows], lines=self.lines[rows]
        )

    def row(self, index: int) -> list[str]:
        return self.values.slice(self.starts[index], self.lengths[index]).to_pylist()

    def column(self, index: int) -> pa.Array:
        """One cell of each row, blank where the row is too short."""
        positions = pa.array(self.starts + index, mask=self.lengths <= index)
        return self.values.take(positions).fill_null("")


def text_rows(rows: list[list[str]]) -> pa.Array:
    return pa.array(rows, pa.large_list(pa.large_string()))


def matches(texts: pa.Array, pattern: str) -> np.ndarray:
    """(len(texts),) true where the regular expression is found."""
    return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)
