"""Public result files, against the values that their solvers and other readers give."""

import re

import h5py
import numpy as np
import pytest

from tests.adapters.sample import in_axes
from tests.adapters.spots import corner_points, corner_stresses, edge_axes, opened
from weldtoe.adapters import InputError, open_model, open_result_file
from weldtoe.adapters.calculix.frd import scan_frd

XX, YY, ZZ, XY, YZ, XZ = range(6)
NO_RESULT_FILES = (".md", ".txt", ".csv", ".inc", ".LIS")
REFUSALS = {
    ".SIN": "binary SIN",
    ".f06": "printed output",
    ".gz": "compressed",
    ".xz": "compressed",
    ".dat": "no GRID cards|empty",
    ".op2": r"weldtoe\[op2\]",
    ".rst": r"only \d+ layered|weldtoe\[ansys\]",
    ".h5": "arrays of an XDMF",
}


def test_every_file_opens_or_is_refused_with_its_cause(shared):
    paths = [p for p in (shared / "files").rglob("*.*") if p.suffix not in NO_RESULT_FILES]
    opened_suffixes = set()
    for path in sorted(paths):
        try:
            assert open_result_file(path).mesh.cell_count
            opened_suffixes.add(path.suffix)
        except InputError as error:
            assert re.search(REFUSALS.get(path.suffix, "$^"), str(error)), error
            assert path.name in str(error)
            assert error.remedy
    assert opened_suffixes >= {
        ".frd",
        ".inp",
        ".SIF",
        ".h5",
        ".bdf",
        ".rmed",
        ".med",
        ".e",
        ".vtu",
        ".vtk",
        ".xdmf",
    }


def at_node(path, node, step=None):
    """The stress at a node of an FRD file, told by its id in the expanded mesh."""
    frd, model = scan_frd(path), opened(path)
    mesh, stress = model.mesh, model.read(step=step)
    point = frd.points[frd.node_ids == node][0]
    slot = np.linalg.norm(mesh.points[mesh.connectivity] - point, axis=1).argmin()
    element = mesh.element_ids[np.searchsorted(mesh.offsets, slot, side="right") - 1]
    height = (point - mesh.points[mesh.connectivity[slot]]) @ edge_axes(model, element)[2]
    return (stress.top if height > 0 else stress.bottom)[stress.layout.rows[slot]]


@pytest.mark.parametrize(
    ("name", "node", "step", "values"),
    [
        *(
            (f"twins/{name}{form}", 1, 1, values)
            for form in ("", "_binary")
            for name, values in {
                "hex20": {XX: 42.4577, ZZ: 99.0655},
                "wedge15": {XX: 35.2845, XY: -10.0671},
                "tet10": {ZZ: 599.999},
            }.items()
        ),
        ("shell1", 22, 1, {XX: -330.192, XY: -163.413}),
        ("shell3", 25, 1, {XX: -677.587, YZ: 43.6331}),
        ("beam10psmooth", 1, 1, {ZZ: 99.999}),
        ("static_shell_cantilever_calculix", 404, 1, {XX: -9.10391e7}),
        ("static_shell_cantilever_calculix", 404, 2, {XX: -1.81988e8}),
        ("greencyc1", 36, 1, {XX: 21.9247 - 0.85978j}),
    ],
)
def test_calculix(shared, name, node, step, values):
    found = at_node(shared / "files/calculix_frd" / f"{name}.frd", node, step)
    assert found[list(values)] == pytest.approx(list(values.values()), rel=1e-5)


def test_the_i_beam_has_one_mesh_as_frd_and_sif(shared):
    frd = shared / "files/calculix_frd/static_shell_cantilever_calculix.frd"
    sif = shared / "files/sesam/STATIC_SHELL_CANTILEVER_SESAMR1.SIF"
    for model in (open_model(frd, length_unit="m", stress_unit="Pa"), open_model(sif)):
        assert (len(set(model.mesh.connectivity)), model.mesh.cell_count) == (403, 360)
        assert np.unique(model.mesh.thickness) == pytest.approx([8.6, 13.5])


@pytest.mark.parametrize(
    ("name", "corner", "face", "values"),
    [
        ("1EL_SHELL_R1", 1, 1, (3.60045025, 12.0045010, 0.501000031)),
        ("1EL_SHELL_R1", 1, 0, (-3.59955025, -11.9955010, -0.499000031)),
        ("2EL_SHELL_R1", 0, 1, (-0.936749688, -3.11799875, 0.57966075)),
        ("STATIC_SHELL_CANTILEVER_SESAMR1", 0, 1, (-223.958416, -65.763352, 11.920876)),
    ],
)
def test_sesam(shared, name, corner, face, values):
    model = open_model(shared / "files/sesam" / f"{name}.SIF")
    assert corner_stresses(model, 1)[face][corner, [XX, YY, XY]] == pytest.approx(values)


def test_the_web_of_sesams_i_beam_carries_the_shear_force(shared):
    model = open_model(shared / "files/sesam/STATIC_SHELL_CANTILEVER_SESAMR1.SIF")
    mesh, stress = model.mesh, model.read()
    slots = mesh.slots(np.flatnonzero(mesh.thickness < 10), 4)
    slots = slots[np.isclose(mesh.points[mesh.connectivity[slots], 0].mean(axis=1), 1550)]
    shear = stress.top[stress.layout.rows[slots], XZ].mean() * 8.6 * 400
    assert shear == pytest.approx(-51.13 * 1450, rel=0.02)


def local(model, element, step=None):
    """(2, corners, 3) top and bottom of a rectangle or a triangle, in Nastran's element axes."""
    faces = np.array(corner_stresses(model, element, step))
    return in_axes(faces, edge_axes(model, element))[..., [XX, YY, XY]]


def test_nastran_hdf5(shared):
    folder = shared / "files/nastran_h5"
    model = opened(folder / "solid_shell_bar/static_solid_shell_bar.h5")
    assert model.skipped == {"beam": 4, "layered shell": 6}
    top, bottom = local(model, 6)
    assert bottom.mean(axis=0) == pytest.approx((615.2159, 9713.246, -127.9130), rel=1e-5)
    assert top[2, 0] == pytest.approx(1819.953, rel=1e-5)
    assert local(model, 8)[0, 0, 1] == pytest.approx(10435.74, rel=1e-5)
    centre = corner_stresses(model, 1)[0].mean(axis=0)
    assert centre[[XX, ZZ, XY]] == pytest.approx((487.6093, 10000, -577.3972), rel=1e-5)

    static = local(opened(folder / "elements/static_elements.h5"), 6)[1].mean(axis=0)
    assert static[:2] == pytest.approx((-17.67798, 10611.238))
    model = opened(folder / "elements/freq_elements.h5")
    assert [step.value for step in model.steps] == pytest.approx([1e-5, 10, 20, 30, 40])
    harmonic = local(model, 6, step=5)[1].mean(axis=0)
    assert harmonic[:2] == pytest.approx((555.4465 + 1044.4472j, 37397.76 + 70325.81j))


@pytest.mark.parametrize("element", [6, 7, 8, 9, 10, 11])
def test_nastrans_membrane_stress_follows_from_its_displacements(shared, element):
    """Hooke's law in global axes knows nothing of the element's own."""
    path = shared / "files/nastran_h5/solid_shell_bar/static_solid_shell_bar.h5"
    with h5py.File(path) as file:
        table = file["NASTRAN/RESULT/NODAL/DISPLACEMENT"][:]
        young, poisson = file["NASTRAN/INPUT/MATERIAL/MAT1"][0][["E", "NU"]]
    model = opened(path)
    points, axes = corner_points(model, element), edge_axes(model, element)
    ids = [model.mesh.node_ids[(model.mesh.points == p).all(axis=1)][0] for p in points]
    moved = np.array([table[table["ID"] == i][["X", "Y", "Z"]][0].tolist() for i in ids])
    flat = (points - points.mean(axis=0)) @ axes[:2].T
    gradient = np.linalg.lstsq(flat, (moved - moved.mean(axis=0)) @ axes[:2].T, rcond=None)[0]
    strain = (gradient + gradient.T) / 2
    plane = (
        young / (1 - poisson**2) * ((1 - poisson) * strain + poisson * strain.trace() * np.eye(2))
    )
    expected = (axes[:2].T @ plane @ axes[:2])[[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
    assert np.mean(corner_stresses(model, element), axis=(0, 1)) == pytest.approx(expected, abs=1)


def test_a_deck_gives_the_mesh_that_nastran_echoed(shared):
    folder = shared / "files/nastran_h5/elements"
    deck, echo = (open_result_file(folder / f"static_elements{s}") for s in (".bdf", ".h5"))
    assert deck.skipped == echo.skipped
    for name in ("element_ids", "cell_types", "thickness"):
        one, other = (getattr(f.mesh, name)[np.argsort(f.mesh.element_ids)] for f in (deck, echo))
        np.testing.assert_array_equal(one, other)
    for element in echo.mesh.element_ids:
        np.testing.assert_array_equal(corner_points(deck, element), corner_points(echo, element))


def test_vtk(shared):
    converted = opened(shared / "files/vtk/ccx_shell3.vtu").read(stress="S")
    assert converted.top[0, :2] == pytest.approx((-677.587, -207.669))
    notch = opened(shared / "files/vtk/notch_stress_fixed.vtk").read(stress="Nodal Stress")
    assert notch.top[0, :4] == pytest.approx((3.8640882e6, 1.5216242e6, 49.097168, -18359.383))


def test_xdmf_of_dolfinx(shared):
    file = open_result_file(shared / "files/xdmf/no_checkpoint.xdmf")
    assert (file.mesh.cell_count, len(file.steps)) == (3072, 5)
    with h5py.File(file.companions[0]) as arrays:
        np.testing.assert_array_equal(
            file.read_field("f_5", 3).values, arrays["VisualisationVector/3"]
        )
