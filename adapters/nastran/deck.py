"""The mesh, properties and thickness of a Nastran deck."""

from pathlib import Path

import numpy as np

from weldtoe.adapters.companions import find_file
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import SHELL_TYPES
from weldtoe.adapters.nastran.bulk import (
    ELEMENT_CARDS,
    LAYERED_PROPERTIES,
    Bulk,
    Elements,
    Structure,
)
from weldtoe.adapters.nastran.cards import Cards
from weldtoe.adapters.nastran.systems import SYSTEM_CARDS, SystemCard
from weldtoe.adapters.result_file import ResultFile

_SUFFIXES = (".bdf", ".dat", ".nas")
_FIRST_THICKNESS = 10
_TFLAG = {"CTRIA3": 9, "CTRIAR": 9, "CQUAD4": 9, "CQUADR": 9, "CTRIA6": 13, "CQUAD8": 16}


def open_deck(path: Path) -> ResultFile:
    """A deck on its own, as the mesh for stresses from a table."""
    bulk = read_deck(path)
    structure = Structure(path, bulk)
    file = ResultFile(path, structure.mesh)
    file.skipped, file.notes, file.companions = structure.skipped, structure.notes, bulk.files[1:]
    return file


def read_deck_beside(path: Path) -> Bulk:
    """The deck of a result file that holds no mesh: the one with the same name."""
    for suffix in _SUFFIXES:
        if deck := find_file(path.with_suffix(suffix)):
            return read_deck(deck)
    remedy = f"Put its deck beside it as {path.stem}.bdf, or have Nastran write the geometry too"
    raise InputError("it holds no mesh", path, remedy=remedy)


def read_deck(path: Path) -> Bulk:
    """The bulk data of a deck and the files that it includes."""
    cards = Cards(path)
    if "GRID" not in cards.counts:
        remedy = "Give a Nastran deck with its mesh, or a result file (CalculiX's is the .frd)"
        raise InputError("it has no GRID cards", path, remedy=remedy)
    default_system = cards.integers("GRDSET", [1]).max(initial=0)
    ids, systems = cards.integers("GRID", [0, 1], int(default_system)).T
    bulk = Bulk(ids, systems, cards.numbers("GRID", [2, 3, 4], 0.0))
    bulk.card_counts, bulk.files = cards.counts, list(dict.fromkeys(cards.files))
    bulk.elements = {name: _elements(cards, name) for name in ELEMENT_CARDS if name in cards.counts}
    bulk.shell_properties = cards.integers("PSHELL", [0])[:, 0]
    bulk.shell_thickness = cards.numbers("PSHELL", [2])[:, 0]
    for name in LAYERED_PROPERTIES:
        bulk.layered_properties += cards.integers(name, [0])[:, 0].tolist()
    for name in SYSTEM_CARDS:
        bulk.systems |= _systems(cards, name)
    return bulk


def _elements(cards: Cards, name: str) -> Elements:
    cell_type = ELEMENT_CARDS[name][1]
    table = cards.integers(name, list(range(2 + cell_type.nodes)))
    ids, nodes = table[:, 0], table[:, 2:]
    properties = np.where(table[:, 1] > 0, table[:, 1], ids)
    if cell_type not in SHELL_TYPES:
        return Elements(ids, properties, nodes)
    positions = [_FIRST_THICKNESS + corner for corner in range(cell_type.corners)]
    is_relative = cards.integers(name, [_TFLAG[name]])[:, 0] == 1
    return Elements(ids, properties, nodes, cards.numbers(name, positions), is_relative)


def _systems(cards: Cards, name: str) -> dict[int, SystemCard]:
    if name.startswith("CORD1"):
        # One card may define two systems.
        rows = cards.integers(name, list(range(8))).reshape(-1, 4)
        return {int(row[0]): SystemCard(name, row[1:]) for row in rows if row[0]}
    points = cards.numbers(name, list(range(2, 11)), 0.0).reshape(-1, 3, 3)
    return {
        int(number): SystemCard(name, three, int(reference))
        for (number, reference), three in zip(cards.integers(name, [0, 1]), points, strict=True)
    }
