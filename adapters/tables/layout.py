"""Where, below titles and comments, a table's header and its data are."""

import re
from itertools import pairwise, zip_longest
from pathlib import Path

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables.cells import SPACES, WORKBOOK, Cells, matches
from weldtoe.adapters.tables.header import Header
from weldtoe.adapters.tables.notation import BLANK_WORDS, is_number
from weldtoe.adapters.tables.units import is_unit

MOST_COLUMNS = 20_000
_HEAD_ROWS = 200


def find_layout(cells: Cells, path: Path) -> tuple[list[str], Cells]:
    """The headings, of which there may be none, and the rows of data."""
    if len(cells) and cells.lengths.max() > MOST_COLUMNS:
        raise InputError(
            f"a row has more cells than the limit of {MOST_COLUMNS:,}",
            path,
            f"line {cells.lines[cells.lengths.argmax()]}",
            "Give one row to a line",
        )
    first = cells.column(0)
    is_comment = matches(first, r"^(#+(\s|$)|//)") | (
        matches(first, "^#[a-z]") & (cells.widths < 2)
    )
    comments, cells = cells.take(is_comment), cells.take(~is_comment)
    if not len(cells):
        raise InputError("the table is empty", path, remedy="Give a header and rows of data")
    head = [cells.row(row) for row in range(min(len(cells), _HEAD_ROWS))]
    width = int(np.sort(cells.widths[len(head) // 2 : len(head)])[(len(head) - 1) // 4])
    headings, start = _find_header(head, width, cells, path)
    above = np.flatnonzero(comments.lines < cells.lines[min(start, len(cells) - 1)])
    if not headings and len(above):
        # numpy writes its header as a comment.
        marked, *others = comments.row(above[-1])
        row = [marked.lstrip("#/ "), *others]
        row = _join_words(row if row[0] else others, width, cells.separator)
        headings = row if len(row) == width else []
    body = cells.take(slice(start, None))
    if not len(body):
        raise InputError("the table has a header but no rows", path, remedy="Add the data")
    _check_lengths(body, len(headings) or max(width, int(body.lengths[0])), path)
    return headings, body


def _find_header(
    head: list[list[str]], width: int, cells: Cells, path: Path
) -> tuple[list[str], int]:
    separator = cells.separator
    start = _first_data_row(head)
    rows = [_join_words(row, width, separator) for row in head[: start or None]]
    used = {column for row in head[len(head) // 2 :] for column, cell in enumerate(row) if cell}

    def covers(row: list[str]) -> bool:
        if separator == SPACES:
            return len(row) == width
        return 2 * sum(bool(row[column]) for column in used if column < len(row)) > len(used)

    if start is None:  # nothing but words: the header is the first row that is as wide as any
        counts = [sum(map(bool, row)) for row in rows]
        index = counts.index(max(counts))
        return rows[index], index + 1
    candidates = [index for index in range(start) if covers(rows[index])]
    if not candidates:
        if corner := _blank_corner(head[start], width, separator):
            return corner, start + 1
        # A header may leave columns unnamed; a title has one cell.
        if start and separator != SPACES and sum(map(bool, rows[start - 1])) > 1:
            return rows[start - 1], start
        if start and separator == SPACES and _states_units(head[start - 1]):
            raise InputError(
                f"the header's words cannot be shared out over {width} columns",
                path,
                f"line {cells.lines[start - 1]}",
                "Put names that hold spaces in quotes, and # before a title",
            )
        # Rows that hold numbers are damaged data, and must not pass for titles.
        while start and sum(map(is_number, head[start - 1])) >= max(width / 2, 1):
            start -= 1
        return [], start
    worded = [i for i in candidates if _is_worded(rows[i]) and len(rows[i]) >= width]
    index = (worded or candidates)[-1]
    if index - 1 in candidates and _is_units(rows[index]):
        return _with_units(rows[index - 1], rows[index]), index + 1
    if index + 1 < start and _is_units(rows[index + 1]):
        if separator != SPACES or len(rows[index + 1]) == width:
            return _with_units(rows[index], rows[index + 1]), index + 2
    elif index + 1 == start and sum(map(bool, rows[index])) < len(used):
        corner = _blank_corner(head[start], width, separator)
        return (corner, start + 1) if corner else (rows[index], start)
    return rows[index], index + 1


def _first_data_row(head: list[list[str]]) -> int | None:
    """The first row with numbers, and no words, where the later rows have numbers."""
    numeric = []
    for index, column in enumerate(zip_longest(*head[len(head) // 2 :], fillvalue="")):
        filled = [cell for cell in column if cell.casefold() not in BLANK_WORDS]
        if filled and 2 * sum(map(is_number, filled)) >= len(filled):
            numeric.append(index)
    for index, row in enumerate(head):
        filled = [row[i] for i in numeric if i < len(row) and row[i].casefold() not in BLANK_WORDS]
        if filled and all(map(is_number, filled)) and (2 * len(filled) > len(numeric)):
            return index
        if len(filled) > 1 and all(map(is_number, filled)):
            return index
    return next((i for i, row in enumerate(head) if any(map(is_number, row))), None)


def _is_worded(row: list[str]) -> bool:
    has_word = any(cell.casefold() not in BLANK_WORDS for cell in row)
    return has_word and not any(map(is_number, row))


def _is_units(row: list[str]) -> bool:
    """Whether a row holds the units of the headings above it."""
    stated = [cell for cell in row if cell not in ("", "-")]
    # Letters alone, as in "S,N" or "h,s", are names.
    sure = [cell for cell in stated if cell[0] in "([" or (len(cell) > 1 and is_unit(cell))]
    if not stated or any(map(is_number, stated)):
        return False
    if len(stated) < len(row) and all(map(is_unit, stated)):
        return True
    return bool(sure) and all(cell in sure or is_unit(cell) for cell in stated)


def _with_units(names: list[str], units: list[str]) -> list[str]:
    return [
        f"{name} ({unit.strip('()[]')})" if name and unit else name
        for name, unit in zip_longest(names, units, fillvalue="")
    ]


def _states_units(words: list[str]) -> bool:
    header = Header.parse(" ".join(words))
    return header.multiplier != 1 or any(len(w) > 2 and is_unit(w.strip("()[]")) for w in words)


def _blank_corner(row: list[str], width: int, separator: str) -> list[str]:
    """The row as the header of a matrix, if it is rising numbers after an empty corner."""
    if separator == SPACES:
        row = ["", *row]
    labels = [cell.replace(",", ".") for cell in row[1:] if is_number(cell)]
    if row[0] or len(labels) < 2 or not all(re.fullmatch(r"\d+\.?\d*", x) for x in labels):
        return []
    fits = len(row) == width or separator != SPACES
    return row if fits and all(float(a) < float(b) for a, b in pairwise(labels)) else []


def _join_words(row: list[str], width: int, separator: str) -> list[str]:
    """In space-separated text, the names that the words of a header make up."""
    if separator != SPACES or len(row) <= width:
        return row
    text = "\0".join(row)
    text = re.sub(r"\0?[(\[][^()\[\]]*[)\]]", lambda unit: unit[0].replace("\0", " "), text)
    text = re.sub(r"(?i)\0of\0", " of ", text)
    text = re.sub(r"(?i)\0(range|indicator|label|id)\b", r" \1", text)
    if len(names := text.split("\0")) == width:
        return names
    names = re.split(r"(?<=[)\]]) ", text.replace("\0", " "))
    return names if len(names) == width else row


def _check_lengths(body: Cells, width: int, path: Path) -> None:
    if body.separator == WORKBOOK:
        return
    if body.separator == SPACES:
        wrong = body.widths != width
        remedy = "Fill blank cells with NaN, and put text that holds spaces in quotes"
    else:
        wrong = body.widths > width
        remedy = "Name every column, and put cells that hold the separator in quotes"
        if body.separator == ",":
            remedy += ". With decimal commas or thousands separators, part the cells by semicolons"
    if wrong.any():
        row = wrong.argmax()
        raise InputError(
            f"the row has {body.widths[row]} cells, but the table has {width} columns",
            path,
            f"line {body.lines[row]}",
            remedy,
        )
