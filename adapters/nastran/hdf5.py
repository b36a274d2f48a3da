"""MSC Nastran's HDF5 results. A step is read through the file's index, without the others."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import h5py
import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.grids.grid_file import library_errors
from weldtoe.adapters.hdf5_datasets import dataset
from weldtoe.adapters.nastran.bulk import ONE_MODEL, SUPERELEMENTS
from weldtoe.adapters.nastran.deck import read_deck_beside
from weldtoe.adapters.nastran.hdf5_tables import INPUT, read_bulk, rows
from weldtoe.adapters.nastran.results import NastranFile, StressTable, describe_step

_STRESS = "NASTRAN/RESULT/ELEMENTAL/STRESS"
_SUBCASES = f"{INPUT}/PARAMETER/CASECC/SUBCASE"
_COMPLEX = "_CPLX"
_CARDS = {"QUAD_CN": "CQUAD4"} | {
    name: f"C{name}"
    for name in ["QUAD4", "QUAD8", "QUADR", "TRIA3", "TRIA6", "TRIAR", "TETRA", "PENTA", "HEXA"]
}
_SHELL_COLUMNS = ("X1", "Y1", "TXY1", "X2", "Y2", "TXY2")
_SOLID_COLUMNS = ("X", "Y", "Z", "TXY", "TYZ", "TZX")
_MAGNITUDE_AND_PHASE = 3
# The last columns of a label are Nastran's own.
_LABEL_LENGTH = 64


class Hdf5File(NastranFile):
    """Each result domain with stresses is a step."""

    def __init__(self, path: Path, file: h5py.File) -> None:
        for domains in (f"{INPUT}/DOMAINS", "NASTRAN/RESULT/DOMAINS"):
            if any(_get(row, "SE") or _get(row, "MODULE") for row in rows(file, domains)):
                raise InputError(SUPERELEMENTS, path, domains, ONE_MODEL)
        has_mesh = f"{INPUT}/NODE/GRID" in file
        super().__init__(path, read_bulk(file) if has_mesh else read_deck_beside(path))
        self._path = path
        self.fields = list(file.get(_STRESS, ()))
        subcases = rows(file, _SUBCASES)
        self._asks_for_phase = any(abs(_get(s, "STSFMT")) == _MAGNITUDE_AND_PHASE for s in subcases)
        self._has_material_axes = any(
            row["NAME"].strip() == b"OMID" and row["VALUE"].strip() == b"YES"
            for row in rows(file, f"{INPUT}/PARAMETER/PVT/CHAR")
        )

        parts: dict[int, list[tuple[str, slice]]] = defaultdict(list)
        for name in self.fields:
            if name.removesuffix(_COMPLEX) in _CARDS:
                for domain, start, count in _index(file, f"{_STRESS}/{name}"):
                    parts[domain].append((name, slice(start, start + count)))
            elif re.match("QUAD|TRIA|TETRA|PENTA|HEXA", name) and "_COMP" not in name:
                self.notes.append(f"The stress table {name} is not read.")
        labels = {int(s["SID"]): s["LABEL"][:_LABEL_LENGTH].decode("latin-1") for s in subcases}
        self._parts, steps = [], []
        for row in rows(file, "NASTRAN/RESULT/DOMAINS"):
            if (found := parts.get(int(row["ID"]))) and not _get(row, "RANDOM"):
                is_complex = any(name.endswith(_COMPLEX) for name, _ in found)
                state = int(row["ANALYSIS"]), float(row["TIME_FREQ_EIGR"]), _get(row, "MODE")
                steps.append(describe_step(_title(row, labels), *state, is_complex))
                self._parts.append(found)
        self._set_steps(steps)

    def _tables(self, index: int) -> Iterator[StressTable]:
        with library_errors(self._path), h5py.File(self._path, "r") as file:
            tables = [
                self._table(name, dataset(file, f"{_STRESS}/{name}")[part])
                for name, part in self._parts[index]
            ]
        return iter(tables)

    def _table(self, name: str, table: np.ndarray) -> StressTable:
        card, count = _CARDS[name.removesuffix(_COMPLEX)], len(table)
        names = table.dtype.names or ()

        def columns(keys: tuple[str, ...], suffix: str = "") -> np.ndarray:
            if missing := [key + suffix for key in keys if key + suffix not in names]:
                cause = f"a table without the column {missing[0]} is not read"
                raise InputError(cause, self.path, name, "Write the results as an OP2 file")
            return np.stack([table[key + suffix].reshape(count, -1) for key in keys], axis=-1)

        is_shell = card.startswith(("CQUAD", "CTRIA"))
        keys = _SHELL_COLUMNS if is_shell else _SOLID_COLUMNS
        if name.endswith(_COMPLEX):
            real, imaginary = columns(keys, "R"), columns(keys, "I")
            # One negative real part proves that these are no magnitudes.
            if self._asks_for_phase and real.any() and not (real < 0).any():
                cause = "stresses that were asked for as magnitude and phase are not read"
                raise InputError(cause, self.path, name, "Ask for STRESS(REAL)")
            values = real.astype(complex)
            values.imag = imaginary
        else:
            values = columns(keys)
        ids = columns(("EID",)).ravel()
        nodes = columns(("GRID",))[:, 1:, 0] if values.shape[1] > 1 else np.empty((count, 0))
        if not is_shell:
            if "CTYPE" in names and np.char.startswith(table["CTYPE"], b"GAUS").any():
                nodes = np.zeros_like(nodes)
            return StressTable(card, ids, nodes, values, systems=columns(("CID",)).ravel())
        if self._has_material_axes:
            cause = "shell stresses written with PARAM,OMID,YES are not read from HDF5"
            raise InputError(cause, self.path, name, "Remove that parameter, or write an OP2 file")
        return StressTable(
            card, ids, nodes, values.reshape(count, -1, 2, 3), columns(("FD1", "FD2"))
        )


def open_hdf5(path: Path) -> Hdf5File:
    """A result file of MSC Nastran."""
    with library_errors(path), h5py.File(path, "r") as file:
        if "NASTRAN" not in file:
            remedy = (
                "If it holds the arrays of an XDMF file, give that; name VTKHDF .vtkhdf, MED .med"
            )
            raise InputError("this HDF5 file is not one of MSC Nastran's", path, remedy=remedy)
        return Hdf5File(path, file)


def _index(file: h5py.File, name: str) -> list[tuple[int, int, int]]:
    """The domain, the first row and the number of rows of each stretch of a table."""
    table = dataset(file, name)
    if f"INDEX/{name}" in file:
        index = dataset(file, f"INDEX/{name}")[:]
        domains, starts, counts = index["DOMAIN_ID"], index["POSITION"], index["LENGTH"]
        if ((starts < 0) | (counts < 0) | (starts + counts > len(table))).any():
            raise ValueError(f"the index of {name} names rows that it does not have")
    else:
        domains = table["DOMAIN_ID"]
        starts = np.flatnonzero(np.diff(domains, prepend=-1))
        domains, counts = domains[starts], np.diff(starts, append=len(table))
    return [(int(d), int(s), int(c)) for d, s, c in zip(domains, starts, counts, strict=True) if c]


def _title(domain: np.void, labels: dict[int, str]) -> str:
    subcase = int(domain["SUBCASE"])
    parts = [f"subcase {subcase} {labels.get(subcase, '').strip()}".strip()]
    for column, word in (("STEP", "step"), ("DESIGN_CYCLE", "design cycle")):
        if number := _get(domain, column):
            parts.append(f"{word} {number}")
    return ", ".join(parts)


def _get(row: np.void, column: str) -> int:
    """Columns come and go between releases."""
    return int(row[column]) if column in (row.dtype.names or ()) else 0
