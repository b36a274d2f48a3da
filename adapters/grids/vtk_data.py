"""VTK's data sets as grids, and its complaints as errors."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.grids.grid import Grid
from weldtoe.adapters.grids.grid_file import DAMAGED, library_errors

# All threads share VTK's window for complaints.
_ONE_READER = RLock()


def grid_from_pyvista(data: Any) -> Grid:
    """Views of the arrays of any PyVista data set. Several blocks are joined."""
    data = pv.wrap(data)
    in_pieces = False
    if isinstance(data, pv.PartitionedDataSet):
        data = pv.MultiBlock(list(data))
    if isinstance(data, pv.MultiBlock):
        blocks = list(data.recursive_iterator(skip_none=True, skip_empty=True))
        in_pieces = len(blocks) > 1
        data = blocks[0] if len(blocks) == 1 else pv.MultiBlock(blocks).combine()
    if not isinstance(data, pv.UnstructuredGrid):
        data = data.cast_to_unstructured_grid()
    if not data.n_cells:
        nothing = np.empty(0, dtype=np.int64)
        return Grid(np.empty((0, 3)), nothing, nothing, nothing, {}, {})
    if data.HasAnyGhostCells():
        data = data.copy()
        data.RemoveGhostCells()

    names = {
        name: component_names(attributes.VTKObject.GetAbstractArray(name))
        for attributes in (data.point_data, data.cell_data)
        for name in attributes
    }
    return Grid(
        points=np.asarray(data.points),
        cell_types=np.asarray(data.celltypes),
        offsets=pv.convert_array(data.GetCells().GetOffsetsArray()),
        connectivity=np.asarray(data.cell_connectivity),
        cell_arrays={name: np.asarray(a) for name, a in data.cell_data.items()},
        node_arrays={name: np.asarray(a) for name, a in data.point_data.items()},
        component_names=names,
        in_pieces=in_pieces,
    )


def component_names(array: Any) -> tuple[str, ...]:
    """Of a VTK array. A component without a name has an empty one."""
    return tuple(array.GetComponentName(c) or "" for c in range(array.GetNumberOfComponents()))


@contextmanager
def vtk_errors(path: Path) -> Iterator[None]:
    """On a damaged file VTK prints a complaint and returns what it has. Raise instead."""
    with _ONE_READER:
        previous, window = vtkOutputWindow.GetInstance(), vtkStringOutputWindow()
        vtkOutputWindow.SetInstance(window)
        try:
            with library_errors(path), pv.vtk_verbosity("off"):
                yield
        finally:
            vtkOutputWindow.SetInstance(previous)
    # VTK cannot read back its own note on the range of an array that holds infinity.
    complaints = re.sub(r"ERROR[^\n]*\n[^\n]*InformationKey", "", str(window.GetOutput()))
    if re.search(r"ERROR|Error reading|Unexpected EOF", complaints):
        raise InputError("it is cut short or damaged", path, remedy=DAMAGED)
