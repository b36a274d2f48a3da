"""Seeded damage to tables gives a table or an `InputError`, and never other numbers in silence."""

from contextlib import suppress

import numpy as np
import openpyxl
import pytest

from tests.adapters.tables.test_table import SPELLINGS
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables import read_table

INSERTS = [*b",;\t\n\r\"' #-.eE0(|\0\xff\xc3"]


def read_everything(path):
    with suppress(InputError):
        table = read_table(path)
        with suppress(InputError):
            table.matrix()
        for column in range(table.column_count):
            assert len(table.text(column, allow_blanks=True)) == len(table)
            with suppress(InputError):
                assert np.isfinite(table.numbers(column, quantity="cycles")).all()
            with suppress(InputError):
                table.booleans(column)


def mutated(content, random):
    content = bytearray(content)
    for _ in range(random.integers(1, 5)):
        start = random.integers(len(content) + 1)
        inserted = bytes(random.choice(INSERTS, random.integers(3)).tolist())
        content[start : start + random.choice([0, 1, 3, 40])] = inserted
    return content


@pytest.mark.parametrize("name", SPELLINGS)
def test_damaged_text(tmp_path, name):
    random = np.random.default_rng(list(name.encode()))
    for _ in range(25):
        (tmp_path / "t.csv").write_bytes(mutated(SPELLINGS[name].encode(), random))
        read_everything(tmp_path / "t.csv")


def test_damaged_workbook(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "t.xlsx"
    for row in (["s", "n"], [1, 2], [3, 4]):
        book.active.append(row)
    book.save(path)
    content, random = path.read_bytes(), np.random.default_rng(1)
    for _ in range(25):
        path.write_bytes(mutated(content, random))
        read_everything(path)


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_a_damaged_row_is_never_dropped(tmp_path, separator):
    for row in range(6):
        for column in range(3):
            cells = [[f"{10 * r + c + 1}" for c in range(3)] for r in range(6)]
            cells[row][column] = "1O"
            lines = map(separator.join, [["a", "b", "c"], *cells])
            (tmp_path / "t.csv").write_text("\n".join(lines))
            with pytest.raises(InputError, match=f"line {row + 2}.*'1O'"):
                read_table(tmp_path / "t.csv").numbers("abc"[column])
