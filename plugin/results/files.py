"""Our own tables and meshes, to their files and back."""

from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyvista as pv
from pyarrow import csv
from vtkmodules import vtkIOXML

from weldtoe.adapters.errors import InputError

# A spreadsheet takes these for the start of a formula, unless an apostrophe comes first.
_FORMULA_START = r"^([=+\-@\t\r'])"
_TEXT_COLUMNS = ("weld", "zone", "kind", "joint", "method", "curve", "flags", "all_flags")
_COUNT_COLUMNS = ("toe", "element", "hot_spots", "not_assessed", "welds", "failing_welds")
_RERUN = "Run the study again"


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """UTF-8, with empty cells where there is no number. Arrow is far quicker at it than pandas."""
    columns = {}
    for name in table:
        column = pa.array(table[name], from_pandas=True)
        if pa.types.is_string(column.type) or pa.types.is_large_string(column.type):
            risky = pc.match_substring_regex(pc.unique(column), _FORMULA_START)
            if pc.any(risky).as_py():
                column = pc.replace_substring_regex(column, _FORMULA_START, r"'\1")
        columns[name] = column
    with path.open("wb") as file:
        file.write((",".join(columns) + "\n").encode())
        csv.write_csv(pa.table(columns), file, csv.WriteOptions(include_header=False))


def read_table(path: Path) -> pd.DataFrame:
    """A table that `write_csv` wrote."""
    options = csv.ConvertOptions(column_types=dict.fromkeys(_TEXT_COLUMNS, pa.string()))
    try:
        with path.open("rb") as file:
            table = csv.read_csv(file, None, csv.ParseOptions(newlines_in_values=True), options)
    except (OSError, pa.ArrowInvalid) as error:
        raise InputError(f"cannot be read ({error})", path, remedy=_RERUN) from None
    columns = {}
    for name, column in zip(table.column_names, table.columns, strict=True):
        if pa.types.is_string(column.type):
            columns[name] = pc.replace_substring_regex(column, "^'", "")
        else:
            columns[name] = column.cast(pa.int64() if name in _COUNT_COLUMNS else pa.float64())
    return pa.table(columns).to_pandas()


def write_grid(grid: pv.DataSet, path: Path) -> None:
    """As `grid.save`, but with light compression, and a failed write raises."""
    is_lines = isinstance(grid, pv.PolyData)
    writer = (
        vtkIOXML.vtkXMLPolyDataWriter() if is_lines else vtkIOXML.vtkXMLUnstructuredGridWriter()
    )
    writer.SetInputData(grid)
    # On a full disk VTK's own file writer corrupts its memory and aborts.
    writer.WriteToOutputStringOn()
    writer.SetDataModeToBinary()
    writer.SetCompressionLevel(1)
    with pv.vtk_verbosity("off"):
        if not writer.Write():
            raise MemoryError
    path.write_text(writer.GetOutputString(), encoding="utf-8", newline="")


def read_grid(path: Path) -> pv.DataSet:
    if not _ends_properly(path):
        raise InputError("missing or cut short", path, remedy=_RERUN)
    return pv.read(path)


def _ends_properly(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 32, 0))
        return b"</VTKFile>" in file.read()
