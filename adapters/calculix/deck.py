"""The mesh, sets and shell thicknesses of an Abaqus or CalculiX input deck."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from weldtoe.adapters.assembly import UNKNOWN, Block, assemble_mesh, positions_of
from weldtoe.adapters.calculix.cards import Card, Cards
from weldtoe.adapters.mesh import CellType
from weldtoe.adapters.result_file import ResultFile

_CELL_TYPES = {
    r"S3(R|RS|T)?|STRI3": CellType.TRI3,
    r"S4(R|R5|RS|RSW|T|RT)?": CellType.QUAD4,
    r"S6|STRI65": CellType.TRI6,
    r"S8(R|R5|RT)?": CellType.QUAD8,
    r"C3D4[A-Z]*": CellType.TET4,
    r"C3D10[A-Z]*": CellType.TET10,
    r"C3D6[A-Z]*": CellType.WEDGE6,
    r"C3D15[HT]*": CellType.WEDGE15,
    r"C3D8[A-Z]*": CellType.HEX8,
    r"C3D20[A-Z]*": CellType.HEX20,
}
_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY")
_FLATTEN = "Write the deck flat, with every node in global coordinates and no parts or assemblies"
_MOST_SET_MEMBERS = 50_000_000
_AS_NUMBERS = str.maketrans(",dD", " ee")


class Deck(ResultFile):
    """A deck's mesh. It has no stresses.

    Attributes:
        element_types: the types of element that it uses.
        other_ids: the ids of the elements that are neither shells nor solids.
        has_layers: whether any shell section is a composite.
        has_local_output: whether it asks for stresses in local axes.
        missing: an error for each included file that is not there.
    """

    def __init__(self, path: Path) -> None:
        cards = Cards(path)
        parser = _Parser()
        for card in cards.cards:
            try:
                parser.read(card)
            except (ValueError, OverflowError) as error:
                raise card.error(str(error), parser.remedy) from error

        ids = np.concatenate(parser.node_ids)
        # As in the solver, a later definition of a node replaces an earlier one.
        last = np.sort(len(ids) - 1 - np.unique(ids[::-1], return_index=True)[1])
        sets = parser.element_sets.by_name(), parser.node_sets.by_name()
        points = np.concatenate(parser.points)[last]
        mesh = assemble_mesh(path, ids[last], points, parser.blocks, *sets)
        thickness = np.full(mesh.cell_count, np.nan)
        if parser.sections:
            members = [parser.element_sets.members(name) for name, _ in parser.sections]
            cells = positions_of(np.concatenate(members), mesh.element_ids)
            values = np.repeat([t for _, t in parser.sections], [len(m) for m in members])
            thickness[cells[cells != UNKNOWN]] = values[cells != UNKNOWN]
        super().__init__(path, replace(mesh, thickness=np.where(mesh.is_shell, thickness, np.nan)))
        self.skipped = dict(parser.skipped)
        self.companions = list(dict.fromkeys(cards.files[1:]))
        self.missing = cards.missing
        self.element_types = parser.element_types
        self.other_ids = np.concatenate(parser.other_ids)
        self.has_layers = any("COMPOSITE" in card.options for card in cards.cards)
        self.has_local_output = any(
            card.keyword in ("ELFILE", "ELEMENTOUTPUT")
            and card.options.get("GLOBAL", "").upper() == "NO"
            for card in cards.cards
        )


def open_inp(path: Path) -> Deck:
    """A deck on its own, as the mesh for stresses from a table."""
    deck = Deck(path)
    if deck.missing:
        raise deck.missing[0]
    return deck


class _Sets:
    """Sets of ids. Names match in any case, and keep their first spelling."""

    def __init__(self) -> None:
        self._sets: dict[str, tuple[str, list[np.ndarray]]] = {}

    def add(self, name: str | None, ids: np.ndarray) -> None:
        if name:
            self._sets.setdefault(name.upper(), (name, []))[1].append(ids)

    def members(self, name: str) -> np.ndarray:
        # Abaqus puts the instance's name before that of a part's set.
        found = self._sets.get(name.upper()) or self._sets.get(name.upper().rpartition(".")[2])
        return np.unique(np.concatenate(found[1])) if found else np.empty(0, dtype=np.int64)

    def by_name(self) -> dict[str, np.ndarray]:
        return {name: np.concatenate(parts) for name, parts in self._sets.values()}


class _Parser:
    def __init__(self) -> None:
        self.node_ids = [np.empty(0, dtype=np.int64)]
        self.points = [np.empty((0, 3))]
        self.other_ids = [np.empty(0, dtype=np.int64)]
        self.blocks: list[Block] = []
        self.element_sets, self.node_sets = _Sets(), _Sets()
        self.sections: list[tuple[str, float]] = []
        self.element_types: set[str] = set()
        self.skipped: Counter[str] = Counter()
        self.remedy = "Correct the lines under this keyword"
        self._seen: Counter[str] = Counter()

    def read(self, card: Card) -> None:
        keyword = card.keyword
        self._seen[keyword] += 1
        if (
            keyword in _GENERATORS
            or (keyword in ("SYSTEM", "INSTANCE") and card.data)
            or (keyword in ("PART", "INSTANCE") and self._seen[keyword] > 1)
            or (keyword == "NODE" and card.options.get("SYSTEM", "R").upper() != "R")
        ):
            self.remedy = _FLATTEN
            raise ValueError("generated, moved and repeated parts of a mesh are not read")
        if keyword == "NODE":
            self._nodes(card)
        elif keyword == "ELEMENT":
            self._elements(card)
        elif keyword in ("ELSET", "NSET"):
            self._set(card, self.element_sets if keyword == "ELSET" else self.node_sets)
        elif keyword in ("SHELLSECTION", "SHELLGENERALSECTION"):
            varies = {"COMPOSITE", "NODALTHICKNESS", "SHELLTHICKNESS"} & card.options.keys()
            first = card.data.partition("\n")[0].partition(",")[0].strip()
            is_given = "MATERIAL" in card.options and not varies and first[:1] not in ("", "<")
            thickness = _numbers(first, float)[0] if is_given else np.nan
            self.sections.append((card.options.get("ELSET", ""), thickness))

    def _nodes(self, card: Card) -> None:
        data = card.data
        numbers, lines = _numbers(data, float), data.count("\n") + 1
        if len(numbers) != 4 * lines or data.count(",") != 3 * lines:
            # Coordinates that are left out are zero, and a normal may follow them.
            rows = [[*line.split(","), "", "", ""][:4] for line in data.split("\n") if line.strip()]
            numbers = _numbers(" ".join(v.strip() or "0" for row in rows for v in row), float)
            if len(numbers) != 4 * len(rows):
                raise ValueError("the values of a node are not separated by commas")
        table = numbers.reshape(-1, 4)
        if not ((np.abs(table[:, 0]) < 2**53) & (table[:, 0] == np.rint(table[:, 0]))).all():
            raise ValueError("a node's id is not a whole number")
        self.node_ids.append(table[:, 0].astype(np.int64))
        self.points.append(table[:, 1:])
        self.node_sets.add(card.options.get("NSET"), self.node_ids[-1])

    def _elements(self, card: Card) -> None:
        name = card.options.get("TYPE", "").upper()
        self.element_types.add(name)
        cell_type = next((t for p, t in _CELL_TYPES.items() if re.fullmatch(p, name)), None)
        if cell_type is None:
            ids = _numbers(" ".join(re.findall(r"(?m)^\s*(\d+)", card.data)), np.int64)
            self.other_ids.append(ids)
            self.skipped["beam" if re.match(r"B\d|T3D|PIPE", name) else name] += len(ids)
            return
        numbers = _numbers(card.data, np.int64)
        if len(numbers) % (cell_type.nodes + 1):
            raise ValueError(f"an element of type {name} does not have {cell_type.nodes} nodes")
        table = numbers.reshape(-1, cell_type.nodes + 1)
        self.blocks.append(Block(cell_type, table[:, 0], table[:, 1:]))
        self.element_sets.add(card.options.get("ELSET"), table[:, 0])

    def _set(self, card: Card, sets: _Sets) -> None:
        name = card.options.get(card.keyword)
        if "GENERATE" in card.options:
            for line in filter(str.strip, card.data.split("\n")):
                first, last, step = [*_numbers(line, np.int64).tolist(), 1, 1, 1][:3]
                if step < 1 or (last - first) // step > _MOST_SET_MEMBERS:
                    raise ValueError(f"the range '{line.strip()}' is absurd")
                sets.add(name, np.arange(first, last + 1, step))
            return
        words = [word.strip().strip('"') for word in card.data.replace("\n", ",").split(",")]
        sets.add(name, np.array(list(filter(str.isdecimal, words)), dtype=np.int64))
        for other in {word for word in words if word and not word.isdecimal()}:
            is_numbers = other.replace(" ", "").isdecimal()
            sets.add(name, _numbers(other, np.int64) if is_numbers else sets.members(other))


def _numbers(text: str, dtype: type) -> np.ndarray:
    try:
        return np.array(text.translate(_AS_NUMBERS).split(), dtype=dtype)
    except ValueError as error:
        raise ValueError(f"{str(error).rpartition(': ')[2]} is not a valid number") from None
