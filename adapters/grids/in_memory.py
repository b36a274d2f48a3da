"""PyVista and meshio objects."""

from typing import Any

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.grids.grid_file import GridFile


def open_object(source: Any) -> GridFile:
    """Tells the two apart by their attributes, so that neither loads the other's library."""
    if hasattr(source, "cells") and hasattr(source, "cell_sets"):
        from weldtoe.adapters.grids.meshio_files import grid_from_meshio

        return GridFile(None, grid_from_meshio(source))
    if hasattr(source, "IsA") and (source.IsA("vtkDataSet") or source.IsA("vtkCompositeDataSet")):
        from weldtoe.adapters.grids.vtk_data import grid_from_pyvista

        return GridFile(None, grid_from_pyvista(source))
    remedy = "Give a path, a PyVista mesh or a meshio mesh"
    raise InputError(f"a {type(source).__name__} is not a model", remedy=remedy)
