"""Text split into cells, at the separator that it turns out to use."""

import csv
import io
import re
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables.cells import SPACES, Cells, text_rows
from weldtoe.adapters.tables.notation import is_number

_SAMPLE_CHARACTERS = 1_000_000
_SAMPLE_LINES = 400


def split_text(text: str, path: Path) -> Cells:
    separator = _find_separator(text)
    # Quotes need a real parser. Arrow splits whatever follows the last of them, much faster.
    end = text.find("\n", text.rfind('"')) + 1 or len(text) if '"' in text else 0
    quoted, quoted_lines = _split_quoted(text[:end], separator, path)
    lines = pc.split_pattern(pa.array([text[end:]], pa.large_string()), "\n").flatten()
    if separator == SPACES:
        plain = pc.ascii_split_whitespace(pc.utf8_trim_whitespace(lines))
    else:
        plain = pc.split_pattern(lines, separator)
    rows = pa.concat_arrays([quoted, plain.cast(quoted.type)]) if end else plain
    plain_lines = text.count("\n", 0, end) + 1 + np.arange(len(plain))
    return Cells.from_rows(rows, np.concatenate([quoted_lines, plain_lines]), separator)


def _split_quoted(text: str, separator: str, path: Path) -> tuple[pa.Array, np.ndarray]:
    source = io.StringIO(text)
    spaced = (line.replace("\t", " ").strip() + "\n" for line in source)
    reader = csv.reader(
        spaced if separator == SPACES else source, delimiter=separator, skipinitialspace=True
    )
    rows, lines = [], [1]
    try:
        for row in reader:
            # A quote that is left open would swallow the rows below it without a trace.
            if reader.line_num > lines[-1] and any(_holds_rows(cell, separator) for cell in row):
                raise csv.Error
            rows.append(row)
            lines.append(reader.line_num + 1)
        if rows and rows[-1] and rows[-1][-1].endswith("\n") and text.count('"') % 2:
            lines.pop()
            raise csv.Error
    except csv.Error as error:
        raise InputError(
            "a quotation mark is not closed", path, f"line {lines[-1]}", "Close or remove it"
        ) from error
    return text_rows(rows), np.array(lines[:-1], dtype=np.int64)


def _holds_rows(cell: str, separator: str) -> bool:
    later_lines = cell.split("\n")[1:]
    return any(is_number(part.strip()) for line in later_lines for part in line.split(separator))


def _find_separator(text: str) -> str:
    sample = re.sub(r'"[^"]{0,200}"', "q", text[:_SAMPLE_CHARACTERS])
    lines = [line for line in sample.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip()]
    # The later lines are data, whatever the titles above them hold.
    uncommented = [line for line in lines if not line.startswith("# ")]
    body = uncommented[len(uncommented) // 2 :]
    for separator in ";\t|,":
        if 2 * sum(separator in line for line in body) >= max(len(body), 1):
            if separator == "," and _commas_are_in_numbers(lines, body):
                break
            return separator
    # What is not parted by spaces either is a single column.
    spaced = sum(len(line.split()) > 1 for line in body)
    return SPACES if 2 * spaced >= len(body) else "\t"


def _commas_are_in_numbers(lines: list[str], body: list[str]) -> bool:
    if not all(is_number(word) for line in body for word in line.split() if "," in word):
        return False
    worded = [line for line in lines if not any(map(is_number, re.split(r"[\s,]+", line)))]
    if worded:
        return "," not in worded[-1]
    return all(len(line.split()) > 1 for line in body)
