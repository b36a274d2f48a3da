"""The maps' colours as arrays on the result's meshes, for ParaView."""

from typing import TYPE_CHECKING

import numpy as np

from weldtoe.maps.quantities import quantities_of
from weldtoe.maps.scales import levels, scale_of
from weldtoe.maps.stretches import Stretches
from weldtoe.pipeline.verdicts import NOT_ASSESSED
from weldtoe.results.folder import MAPS

if TYPE_CHECKING:
    from weldtoe.results.result import Result


def add_colours(result: "Result") -> None:
    """Give the mesh and the lines an RGB array `<column>_colour` for each map."""
    stretches = Stretches.of(result.lines, result.hotspots)
    cells = result.mesh.cell_data
    zone, verdict = np.asarray(cells["zone"]), np.asarray(cells["verdict"])
    at_weld = np.flatnonzero(verdict >= 0)
    for quantity in quantities_of(result.hotspots):
        if quantity.name not in MAPS:
            continue
        scale = scale_of(quantity, result.hotspots, result.zones)
        values = np.asarray(cells[quantity.name])[at_weld]
        level = (
            levels(quantity, values) if scale.of_zones is None else scale.of_zones[zone[at_weld]]
        )
        level[np.isnan(values) | (verdict[at_weld] == NOT_ASSESSED)] = scale.not_assessed
        colours = scale.plating(len(result.zones))[zone]
        colours[at_weld] = scale.colours[level]
        name = f"{quantity.name}_colour"
        cells.set_array(colours, name)
        on_lines = scale.colours[stretches.levels(scale)[stretches.of_hot_spots]]
        result.lines.cell_data.set_array(on_lines, name)
