import meshio
import numpy as np
import pytest
import pyvista as pv

from tests.adapters.sample import LINEAR_SHELLS, make_sample
from tests.adapters.writers.grids import as_meshio, as_pyvista
from weldtoe.adapters import CellType, InputError, open_model, open_result_file

SIX = np.arange(1.0, 7)


def opened(source):
    return open_model(source, length_unit="mm", stress_unit="MPa", thickness=10)


def plate(**options):
    grid = pv.Plane(
        **({"i_size": 100, "j_size": 100, "i_resolution": 2, "j_resolution": 1} | options)
    )
    grid.clear_data()
    grid.cell_data["s"] = np.tile(SIX, (2, 1))
    return grid


def test_other_cells_are_counted_and_fields_follow_the_rest():
    points = 50.0 * np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]])
    grid = pv.UnstructuredGrid([2, 0, 1, 4, 0, 1, 2, 3, 1, 0], [3, 8, 1], points)
    grid.cell_data["s"] = np.outer([1, 2, 3], SIX)
    model = opened(grid)
    assert model.skipped == {"beam": 1, "point": 1}
    assert model.mesh.cell_types.tolist() == [CellType.QUAD4]
    assert model.mesh.connectivity.tolist() == [0, 1, 3, 2]
    assert model.mesh.element_ids.tolist() == [2]
    assert model.read(top="s", bottom="s").top.tolist() == [(2 * SIX).tolist()]


def test_labels_and_masks_become_sets():
    grid = plate()
    grid.cell_data.update({"property": np.array([7, 9]), "DECK": np.array([0, 1])})
    sets = open_result_file(grid).mesh.element_sets
    assert {name: cells.tolist() for name, cells in sets.items()} == {
        "property=7": [0],
        "property=9": [1],
        "DECK": [1],
    }


def test_blocks_are_joined_at_the_nodes_that_they_share(tmp_path):
    pv.MultiBlock([plate(), plate(center=(100, 0, 0))]).save(path := tmp_path / "parts.vtm")
    file = open_result_file(path)
    assert file.mesh.cell_count == 4
    assert len(set(file.mesh.connectivity)) == 10
    assert [companion.is_file() for companion in file.companions] == [True, True]


def test_a_list_of_times_gives_steps(tmp_path):
    entries = ""
    for time in (1, 2):
        grid = plate()
        grid["s"] = time * grid["s"]
        grid.save(tmp_path / f"{time}.vtp")
        entries += f'<DataSet timestep="{time}" part="0" file="{time}.vtp"/>'
    (path := tmp_path / "run.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{entries}</Collection></VTKFile>'
    )
    model = opened(path)
    for step in (2, 1):
        assert model.read(step=step, top="s", bottom="s").top[0] == pytest.approx(step * SIX)
    with pytest.raises(InputError, match="needs its fields named"):
        model.read(step=1)


def test_an_xdmf_time_series_has_its_mesh_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mesh, _ = as_meshio(make_sample(LINEAR_SHELLS))
    with meshio.xdmf.TimeSeriesWriter("run.xdmf") as writer:
        writer.write_points_cells(mesh.points, mesh.cells)
        for time in (1, 2):
            writer.write_data(time, {"s": time * mesh.point_data["top0"]})
    model = opened(tmp_path / "run.xdmf")
    assert model.mesh.cell_count == 6
    assert [step.value for step in model.steps] == [1, 2]
    found = model.read(step=2, top="s", bottom="s").top
    np.testing.assert_allclose(found, 2 * mesh.point_data["top0"])


def test_tensor6_of_other_exporters_is_in_the_order_of_xdmf(tmp_path):
    mesh = meshio.Mesh(100 * np.eye(3), [("triangle", [[0, 1, 2]])], cell_data={"s": [SIX[None]]})
    mesh.write(path := tmp_path / "model.xdmf", data_format="XML")
    path.write_text(path.read_text().replace('Name="Grid"', 'Name="hull"'))
    assert opened(path).read(top="s", bottom="s").top.tolist() == [[1, 4, 6, 2, 5, 3]]


def test_a_missing_data_file_of_xdmf_is_named(tmp_path):
    as_meshio(make_sample(LINEAR_SHELLS))[0].write(path := tmp_path / "model.xdmf")
    path.with_suffix(".h5").unlink()
    with pytest.raises(InputError, match=r"model\.h5 is missing"):
        open_result_file(path)


def test_any_other_mesh_format_goes_through_meshio(tmp_path):
    meshio.Mesh(100 * np.eye(3), [("triangle", [[0, 1, 2]])]).write(path := tmp_path / "a.off")
    assert open_result_file(path).mesh.cell_types.tolist() == [CellType.TRI3]
    path.write_text("nonsense")
    with pytest.raises(InputError, match="cannot"):
        open_result_file(path)


def test_a_mesh_in_memory_is_left_as_it_was():
    grid, cases = as_pyvista(make_sample(), "element-node")
    before = grid.copy()
    open_model(grid, length_unit="m", stress_unit="Pa", thickness="t").read(**cases[0])
    assert grid == before


def test_cells_that_name_absent_nodes_are_refused():
    with pytest.raises(InputError, match="nodes that do not exist"):
        open_result_file(meshio.Mesh(np.eye(3), [("triangle", [[0, 1, 5]])]))
