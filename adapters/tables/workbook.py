"""The cells of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables.cells import WORKBOOK, Cells, text_rows
from weldtoe.adapters.tables.decode import MOST_BYTES
from weldtoe.adapters.tables.notation import is_number

MOST_CELLS = 50_000_000
_SAVE_AGAIN = "Save the table as .xlsx or CSV"


def split_workbook(content: bytes, path: Path) -> Cells:
    """The one visible sheet that holds a table. Formulas give the values saved with them."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            sheets = _read_sheets(content, path)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(
            "this is not an xlsx workbook, or it is damaged or cut short", path, remedy=_SAVE_AGAIN
        ) from error
    filled = [name for name, rows in sheets.items() if any(map(any, rows))]
    names = [name for name in filled if _has_numbers(sheets[name])] or filled
    if len(names) > 1:
        raise InputError(
            f"several sheets hold a table: {', '.join(names)}",
            path,
            remedy="Hide the others, or save the one that is meant as a file of its own",
        )
    rows = sheets[names[0]] if names else []
    return Cells.from_rows(text_rows(rows), np.arange(1, len(rows) + 1), WORKBOOK)


def _read_sheets(content: bytes, path: Path) -> dict[str, list[list[str]]]:
    import openpyxl

    too_large = InputError(
        f"the workbook exceeds the limit of {MOST_CELLS:,} cells or {MOST_BYTES >> 30} GiB",
        path,
        remedy="Save the table as CSV",
    )
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
            raise too_large
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    sheets: dict[str, list[list[str]]] = {}
    count = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # some programs state them wrongly
        rows = sheets[sheet.title] = []
        for row in sheet.iter_rows(values_only=True):
            count += len(row) or 20
            if count > MOST_CELLS:
                raise too_large
            rows.append([_as_text(value) for value in row])
    return sheets


def _as_text(value: Any) -> str:
    text = "" if value is None else str(value)
    # A fourth decimal shows that the point of a true number does not part thousands.
    return text + "0" if isinstance(value, float) and re.search(r"\.\d{3}$", text) else text


def _has_numbers(rows: list[list[str]]) -> bool:
    return sum(any(map(is_number, row)) for row in rows[:200]) > 1
