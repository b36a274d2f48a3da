"""The tables of an MSC Nastran HDF5 file, and its bulk data."""

import h5py
import numpy as np

from weldtoe.adapters.hdf5_datasets import dataset
from weldtoe.adapters.nastran.bulk import ELEMENT_CARDS, LAYERED_PROPERTIES, Bulk, Elements
from weldtoe.adapters.nastran.systems import SYSTEM_CARDS, SystemCard

INPUT = "NASTRAN/INPUT"


def rows(file: h5py.File, name: str) -> np.ndarray | tuple[()]:
    """A whole table; empty where the file has none of that name."""
    return dataset(file, name)[:] if name in file else ()


def read_bulk(file: h5py.File) -> Bulk:
    """The model that the file echoes."""
    grids = dataset(file, f"{INPUT}/NODE/GRID")[:]
    bulk = Bulk(grids["ID"], grids["CP"], grids["X"].reshape(len(grids), 3))
    for name in file.get(f"{INPUT}/ELEMENT", ()):
        path = _cards(file, f"{INPUT}/ELEMENT/{name}")
        bulk.card_counts[name] = len(dataset(file, path)) if path else 0
        if path and name in ELEMENT_CARDS:
            bulk.elements[name] = _elements(dataset(file, path)[:])
    if path := _cards(file, f"{INPUT}/PROPERTY/PSHELL"):
        shells = dataset(file, path)[:]
        bulk.shell_properties, bulk.shell_thickness = shells["PID"], shells["T"]
    for name in LAYERED_PROPERTIES:
        if path := _cards(file, f"{INPUT}/PROPERTY/{name}"):
            bulk.layered_properties += dataset(file, path)["PID"].tolist()
    bulk.layered_properties += _equivalent_shells(file)
    for name in SYSTEM_CARDS:
        for row in rows(file, f"{INPUT}/COORDINATE_SYSTEM/{name}"):
            if name.startswith("CORD1"):
                card = SystemCard(name, np.array([row[f"G{node}"] for node in "123"]))
            else:
                points = [[row[point + axis] for axis in "123"] for point in "ABC"]
                card = SystemCard(name, np.array(points), int(row["RID"]))
            bulk.systems[int(row["CID"])] = card
    return bulk


def _equivalent_shells(file: h5py.File) -> list[int]:
    """Nastran makes a PSHELL for each laminate, with material ids from 100,000,000 up."""
    shells = rows(file, f"{INPUT}/PROPERTY/PSHELL")
    if isinstance(shells, tuple) or "MID1" not in (shells.dtype.names or ()):
        return []
    return shells["PID"][shells["MID1"] >= 100_000_000].tolist()


def _cards(file: h5py.File, name: str) -> str | None:
    """Cards of varying length are a group, in which one table has a row for each."""
    if name not in file:
        return None
    if isinstance(file[name], h5py.Dataset):
        return name
    heads = (f"{name}/{head}" for head in ("IDENTITY", "RB") if head in file[name])
    return next(heads, None)


def _elements(table: np.ndarray) -> Elements:
    if "TFLAG" not in (table.dtype.names or ()):
        return Elements(table["EID"], table["PID"], table["G"])
    return Elements(table["EID"], table["PID"], table["G"], table["T"], table["TFLAG"] == 1)
