"""The bulk data of an OP2 file, from pyNastran's objects."""

from collections import defaultdict
from typing import Any

import numpy as np

from weldtoe.adapters.mesh import SHELL_TYPES
from weldtoe.adapters.nastran.bulk import ELEMENT_CARDS, LAYERED_PROPERTIES, Bulk, Elements
from weldtoe.adapters.nastran.systems import BASIC, SYSTEM_CARDS, SystemCard


def bulk_of(model: Any) -> Bulk:
    """`model` is an OP2Geom that has been read."""
    nodes = model.nodes.values()
    bulk = Bulk(
        np.array([node.nid for node in nodes]),
        np.array([node.cp for node in nodes]),
        _as_typed([node.xyz for node in nodes]),
    )
    by_name = defaultdict(list)
    for group in (model.elements, model.masses, model.rigid_elements):
        for element in group.values():
            by_name[element.type].append(element)
    bulk.card_counts = {name: len(cards) for name, cards in by_name.items()}
    bulk.elements = {n: _elements(n, by_name[n]) for n in ELEMENT_CARDS if n in by_name}
    properties = model.properties.values()
    shells = [card for card in properties if card.type == "PSHELL"]
    bulk.shell_properties = np.array([card.pid for card in shells], dtype=np.int64)
    bulk.shell_thickness = _as_typed([card.t for card in shells])
    bulk.layered_properties = [card.pid for card in properties if card.type in LAYERED_PROPERTIES]
    for number, card in model.coords.items():
        if number != BASIC and card.type in SYSTEM_CARDS:
            bulk.systems[number] = (
                SystemCard(card.type, np.array([card.g1, card.g2, card.g3]))
                if card.type.startswith("CORD1")
                else SystemCard(card.type, _as_typed([card.e1, card.e2, card.e3]), card.rid)
            )
    return bulk


def _elements(name: str, cards: list[Any]) -> Elements:
    cell_type = ELEMENT_CARDS[name][1]
    ids, properties = np.array([(card.eid, card.pid) for card in cards]).T
    padding = [0] * cell_type.nodes
    nodes = np.array([([n or 0 for n in c.nodes] + padding)[: cell_type.nodes] for c in cards])
    if cell_type not in SHELL_TYPES:
        return Elements(ids, properties, nodes)
    corners = range(1, cell_type.corners + 1)
    thickness = np.array([[getattr(card, f"T{n}") for n in corners] for card in cards], dtype=float)
    # pyNastran turns an unset corner thickness into 1.0, which is not a fraction unless TFLAG is 1.
    thickness[thickness == 1.0] = np.nan
    is_relative = np.array([card.tflag == 1 for card in cards])
    return Elements(ids, properties, nodes, thickness, is_relative)


def _as_typed(values: list[Any]) -> np.ndarray:
    """Single precision stores 0.0135 as 0.013500000350. Take the shortest decimal that fits."""
    exact = np.array(values, dtype=float)
    single = exact.astype(np.float32)
    return np.where(single == exact, single.astype(str).astype(float), exact)
