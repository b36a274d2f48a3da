"""One VTU with many load cases, which are read one at a time."""

import meshio
import numpy as np
import pytest
import pyvista as pv
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

from weldtoe.adapters import InputError, open_result_file


@pytest.fixture(scope="module")
def grid():
    grid = pv.Plane(i_resolution=40, j_resolution=30).cast_to_unstructured_grid()
    random = np.random.default_rng(0)
    grid.clear_data()
    for number in range(10):
        grid.cell_data[f"cell_å{number}"] = random.normal(size=(grid.n_cells, 6))
        grid.point_data[f"node{number}"] = random.normal(size=(grid.n_points, 6)).astype("f4")
    grid.cell_data["thickness"] = np.full(grid.n_cells, 12.0)
    grid.cell_data.VTKObject.GetArray("cell_å3").SetComponentName(0, "XZ")
    return grid


def by_vtk(*settings):
    def write(grid, path):
        writer = vtkXMLUnstructuredGridWriter()
        writer.SetInputData(grid)
        writer.SetFileName(str(path))
        for setting in settings:
            getattr(writer, setting)()
        writer.Write()

    return write


WRITERS = {
    "inline": by_vtk("SetDataModeToBinary"),
    "text": by_vtk("SetDataModeToAscii"),
    "appended": by_vtk("SetCompressorTypeToLZ4", "SetHeaderTypeToUInt64"),
    "raw": by_vtk("EncodeAppendedDataOff", "SetCompressorTypeToNone"),
    "meshio": lambda grid, path: meshio.write(path, pv.to_meshio(grid)),
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_field_arrives_and_memory_holds_none(grid, tmp_path, name):
    WRITERS[name](grid, tmp_path / "cases.vtu")
    file = open_result_file(tmp_path / "cases.vtu")
    assert sorted(file.fields) == sorted(grid.array_names)
    assert list(file._grid.cell_arrays | file._grid.node_arrays) == ["thickness"]
    for field in grid.array_names:
        found = file.read_field(field)
        assert np.array_equal(found.values.squeeze(), grid[field])
        assert (found.node_rows is None) == (field in grid.cell_data)
    assert name == "meshio" or file.read_field("cell_å3").component_names[0] == "XZ"
    with pytest.raises(InputError, match="Did you mean 'node1'"):
        file.read_field("nod1")


@pytest.mark.parametrize("name", ["inline", "appended"])
def test_damage_is_refused(grid, tmp_path, name):
    WRITERS[name](grid, path := tmp_path / "cases.vtu")
    whole = path.read_bytes()
    middle = len(whole) // 2
    for damaged in (
        whole[: 9 * len(whole) // 10],
        whole[:middle] + b"!" * 999 + whole[middle + 999 :],
    ):
        path.write_bytes(damaged)
        with pytest.raises(InputError, match=r"cases\.vtu"):
            file = open_result_file(path)
            for field in file.fields:
                file.read_field(field)
