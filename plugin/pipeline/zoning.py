"""Which zone each hot spot and each cell is in: 0 outside all zones, else the zone's number."""

from collections.abc import Sequence

import numpy as np

from weldtoe.adapters.mesh import Mesh
from weldtoe.hotspot.choices import Selection, in_box, set_members
from weldtoe.hotspot.spots import HotSpots
from weldtoe.study.zones import ZoneSection


def zone_of_hot_spots(
    zones: Sequence[ZoneSection], mesh: Mesh, spots: HotSpots
) -> tuple[np.ndarray, list[str]]:
    """(n,) zone numbers, and warnings. A zone that matches no hot spot is an error."""
    numbers = np.zeros(len(spots), dtype=np.int32)
    for number, zone in enumerate(zones, 1):
        inside = zone.selection(f"zones[{number}]").require(mesh, spots, f"zone '{zone.name}'")
        numbers[inside] = number
    counts = np.bincount(numbers, minlength=len(zones) + 1)[1:]
    return numbers, [
        f"Zone '{zone.name}' has no effect: later zones take all its hot spots."
        for zone, count in zip(zones, counts, strict=True)
        if not count
    ]


def zone_of_cells(zones: Sequence[ZoneSection], mesh: Mesh) -> np.ndarray:
    """(cells,) zone numbers, for the map. Only zones by set and box hold plating."""
    numbers = np.zeros(mesh.cell_count, dtype=np.int32)
    centres = np.zeros((mesh.cell_count, 0))
    if any(zone.box for zone in zones):
        sums = np.add.reduceat(mesh.points[mesh.connectivity], mesh.offsets[:-1])
        centres = sums / mesh.node_counts[:, None]
    for number, zone in enumerate(zones, 1):
        selection = zone.selection(f"zones[{number}]")
        if selection != Selection(selection.place, sets=selection.sets, box=selection.box):
            continue
        inside = in_box(selection.box, centres)
        if selection.sets:
            cells, nodes = set_members(selection.sets, mesh, f"{selection.place}.set")
            if nodes.any():
                cells |= np.logical_and.reduceat(nodes[mesh.connectivity], mesh.offsets[:-1])
            inside &= cells
        numbers[inside] = number
    return numbers
