"""The neutral mesh as a PyVista grid."""

import numpy as np
import pyvista as pv

from weldtoe.adapters.mesh import Mesh


def to_pyvista(mesh: Mesh) -> pv.UnstructuredGrid:
    """The grid with `node_id`, `element_id` and `thickness_mm`. It shares the mesh's memory."""
    grid = pv.UnstructuredGrid()
    grid.points = mesh.points
    cells = pv.CellArray.from_arrays(mesh.offsets, mesh.connectivity, deep=False)
    grid.SetCells(pv.convert_array(np.ascontiguousarray(mesh.cell_types, dtype=np.uint8)), cells)
    grid.point_data.set_array(mesh.node_ids, "node_id")
    grid.cell_data.set_array(mesh.element_ids, "element_id")
    grid.cell_data.set_array(mesh.thickness, "thickness_mm")
    return grid
