import h5py
import numpy as np
import pytest

from tests.adapters.sample import make_sample
from tests.adapters.writers.nastran import STRESS, hdf5_tables, save_tables
from weldtoe.adapters import CellType, InputError, Mesh, open_model
from weldtoe.adapters.nastran.element_axes import shell_axes

SAMPLE = make_sample((CellType.QUAD4, CellType.TET4))
QUADS, TETS, INPUT = f"{STRESS}/QUAD_CN", f"{STRESS}/TETRA", "NASTRAN/INPUT"


@pytest.fixture
def tables():
    return hdf5_tables(SAMPLE)


def opened(folder, tables):
    return open_model(save_tables(folder / "job.h5", tables), length_unit="mm", stress_unit="MPa")


def test_a_step_is_read_without_the_others(tmp_path, tables, monkeypatch):
    counts, read = [], h5py.Dataset.__getitem__

    def counting(dataset, key, **options):
        values = read(dataset, key, **options)
        counts.extend([len(values)] * dataset.name.startswith(f"/{STRESS}"))
        return values

    monkeypatch.setattr(h5py.Dataset, "__getitem__", counting)
    model = opened(tmp_path, tables)
    assert counts == []
    model.read(step=2)
    assert counts == [3, 3]


def test_steps_carry_their_labels_and_skip_states_without_stress(tmp_path, tables):
    tables["NASTRAN/RESULT/DOMAINS"].insert(0, tables["NASTRAN/RESULT/DOMAINS"][0] | {"ID": 9})
    label = b"HOGGING".ljust(104) + b"SUBCASE 2"
    tables[f"{INPUT}/PARAMETER/CASECC/SUBCASE"] = [{"SID": 2, "LABEL": label}]
    assert [s.name for s in opened(tmp_path, tables).steps] == ["subcase 1", "subcase 2 HOGGING"]


def test_other_fibres_are_carried_to_the_faces(tmp_path, tables):
    for row in tables[QUADS]:
        row["FD1"] = 0 * row["FD1"]
        row |= {f"{name}1": (row[f"{name}1"] + row[f"{name}2"]) / 2 for name in ("X", "Y", "TXY")}
    model = opened(tmp_path, tables)
    stress = model.read(step=1)
    assert stress.bottom[stress.layout.rows] == pytest.approx(SAMPLE.faces(0)[1])
    assert "other fibres" in model.notes[0]


def test_missing_and_undefined_results_are_absent(tmp_path, tables):
    del tables[QUADS][0], tables[f"INDEX/{QUADS}"]
    tables[QUADS][0]["X2"][1:] = np.inf
    rows = opened(tmp_path, tables).read(step=1).layout.rows
    assert np.flatnonzero(rows < 0).tolist() == list(range(8))


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        (TETS, {"CID": -1}, "element axes are not read"),
        (TETS, {"CTYPE": b"GAUS"}, "Gauss points"),
        (QUADS, {"EID": 5}, "element 5: .* no such element"),
        (QUADS, {"GRID": [4, 91, 92, 93, 94]}, "other nodes than its own"),
        ("NASTRAN/RESULT/DOMAINS", {"SE": 2}, "superelements"),
        (f"INDEX/{QUADS}", {"LENGTH": 10**15}, "rows that it does not have"),
    ],
)
def test_what_is_not_understood_is_refused_by_name(tmp_path, tables, name, change, message):
    tables[name][0] |= change
    with pytest.raises(InputError, match=message):
        opened(tmp_path, tables).read(step=1)


def test_solid_stresses_in_cylindrical_axes_are_refused(tmp_path, tables):
    tables[f"{INPUT}/COORDINATE_SYSTEM/CORD2C"] = tables.pop(f"{INPUT}/COORDINATE_SYSTEM/CORD2R")
    with pytest.raises(InputError, match="cylindrical"):
        opened(tmp_path, tables).read(step=1)


def test_material_axes_are_refused(tmp_path, tables):
    tables[f"{INPUT}/PARAMETER/PVT/CHAR"] = [{"NAME": b"OMID    ", "VALUE": b"YES     "}]
    with pytest.raises(InputError, match="OMID"):
        opened(tmp_path, tables).read(step=1)


def test_a_request_for_phase_is_refused_unless_the_values_cannot_be_magnitudes(tmp_path):
    tables = hdf5_tables(make_sample((CellType.TET4,), is_complex=True))
    tables[f"{INPUT}/PARAMETER/CASECC/SUBCASE"] = [{"SID": 1, "LABEL": b" ", "STSFMT": 3}]
    assert opened(tmp_path, tables).read(step=1).top.imag.any()
    for row in tables[f"{TETS}_CPLX"]:
        row |= {key: np.abs(value) for key, value in row.items() if key.endswith("R")}
    with pytest.raises(InputError, match="magnitude and phase"):
        opened(tmp_path, tables).read(step=1)


def test_results_without_a_mesh_ask_for_the_deck(tmp_path, tables):
    del tables[f"{INPUT}/NODE/GRID"]
    with pytest.raises(InputError, match=r"beside it as job\.bdf"):
        opened(tmp_path, tables)


def test_an_absurd_size_is_refused_unread(tmp_path):
    with h5py.File(path := tmp_path / "job.h5", "w") as file:
        file.create_dataset(f"{INPUT}/NODE/GRID", (10**12,), [("ID", "i8")], chunks=(8,))
    with pytest.raises(InputError, match="more than the file can hold"):
        open_model(path)


@pytest.mark.parametrize(
    ("cell_type", "places"),
    [
        (CellType.QUAD8, [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]),
        (CellType.TRI6, [(0, 0), (2, 0), (0, 2), (1, 0), (1, 1), (0, 1)]),
    ],
)
def test_a_curved_shell_has_tangent_axes_at_each_corner(cell_type, places):
    u, v = np.transpose(places)
    nodes, types = np.arange(len(u)), np.array([cell_type])
    mesh = Mesh(np.column_stack([u, v, 0.1 * u**2]), types, nodes, nodes, nodes[:1], np.ones(1))
    x, y = shell_axes(mesh, np.array([0]), is_curved=True)
    slope = np.arctan(0.2 * u[: cell_type.corners])
    assert x[0] == pytest.approx(np.column_stack([np.cos(slope), 0 * slope, np.sin(slope)]))
    assert y[0] == pytest.approx(np.tile([0, 1, 0], (len(slope), 1)))
