import numpy as np
import pytest
from scipy.spatial import KDTree

from tests.hotspot.solids import joints
from tests.hotspot.solids.joints import CELLS, mesh_of, sampled
from weldtoe.adapters import StressLayout
from weldtoe.adapters.stress import NO_ROW
from weldtoe.hotspot.flags import Flag
from weldtoe.hotspot.solids.linearise import linearise
from weldtoe.hotspot.solids.surface import probe_surface
from weldtoe.hotspot.solids.toes import find_solid_hot_spots
from weldtoe.hotspot.spots import Kind

LAYOUTS = ("nodes", "element_nodes", "corners", "centres")


def on_plate(mesh):
    spots = find_solid_hot_spots(mesh)
    return spots, np.flatnonzero((spots.thickness > 11) & (spots.kind != Kind.EDGE))


def probed(mesh, layout, distances):
    spots, rows = on_plate(mesh)
    return probe_surface(mesh, spots, rows, np.tile(distances, (len(rows), 1)), layout)


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("where", LAYOUTS)
def test_linear_fields_are_exact(cell, where):
    mesh, _ = joints.shuffled(mesh_of(joints.gusset(), cell), seed=3)
    spots, (layout, points) = find_solid_hot_spots(mesh), sampled(mesh, where)
    slopes = np.random.default_rng(0).normal(size=(3, 6))
    field = 50 + points @ slopes
    distances = np.outer(spots.thickness, [0, 0.4, 0.5, 1.5])
    probes = probe_surface(mesh, spots, np.arange(len(spots)), distances, layout)
    expected = spots.position[:, None] + distances[..., None] * spots.direction[:, None]
    assert not probes.flags.any()
    assert probes.points == pytest.approx(expected, abs=1e-6)
    assert probes.weights @ field == pytest.approx(50 + expected.reshape(-1, 3) @ slopes, abs=1e-5)

    rows = np.flatnonzero(spots.kind != Kind.EDGE)
    surface, membrane = linearise(mesh, spots, rows, layout)
    middle = (spots.position - spots.thickness[:, None] / 2 * spots.normal)[rows]
    assert not surface.flags.any()
    assert surface.weights @ field == pytest.approx(50 + spots.position[rows] @ slopes, abs=1e-5)
    assert membrane.weights @ field == pytest.approx(50 + middle @ slopes, abs=1e-5)


@pytest.mark.parametrize("cell", ["tet10", "hex20", "wedge15"])
def test_quadratic_elements_hold_a_parabola(cell):
    mesh = mesh_of(joints.tee(), cell)
    (spots, rows), (layout, points) = on_plate(mesh), sampled(mesh, "nodes")
    x, _, z = points.T
    surface = probed(mesh, layout, [5.0, 17]).weights @ x**2
    assert surface == pytest.approx(np.tile([17**2, 29**2], len(rows)))
    # For σ = z² on -t < z < 0, σm = t²/3 and σb = -t²/2.
    both, membrane = linearise(mesh, spots, rows, layout)
    assert membrane.weights @ z**2 == pytest.approx(144 / 3)
    assert both.weights @ z**2 == pytest.approx(144 / 3 - 144 / 2)


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("where", ["element_nodes", "centres"])
def test_the_weld_s_own_stress_stays_out(cell, where):
    mesh = mesh_of(joints.tee(), cell)
    (spots, rows), (layout, _) = on_plate(mesh), sampled(mesh, where)
    is_weld = sampled(mesh, "centres")[1][:, 2] > 0
    field = np.where(is_weld if where == "centres" else is_weld.repeat(mesh.node_counts), 900, 100)
    assert probed(mesh, layout, [0.0, 6]).weights @ field == pytest.approx(100)
    assert linearise(mesh, spots, rows, layout)[0].weights @ field == pytest.approx(100)


@pytest.mark.parametrize("cell", ["tet10", "hex20", "wedge15"])
@pytest.mark.parametrize("radius", [60, -150])
def test_a_path_follows_a_curved_plate(cell, radius):
    mesh = mesh_of(joints.tee(), cell, joints.round_y(radius))
    (spots, rows), (layout, points) = on_plate(mesh), sampled(mesh, "nodes")
    rows = rows[np.abs(spots.normal[rows, 2]) > 0.9]
    probes = probe_surface(mesh, spots, rows, np.tile([6.0, 30], (len(rows), 1)), layout)
    sense = np.sign(spots.position[rows, :1])
    angle = sense * (12 + np.array([6, 30])) / radius
    assert len(rows) == 8
    assert spots.thickness[rows] == pytest.approx(12, abs=0.01)
    assert probes.points[..., 0] == pytest.approx(radius * np.sin(angle), abs=0.02)
    assert probes.normal[..., 0] == pytest.approx(np.sin(angle), abs=0.005)
    assert probes.direction[..., 2] == pytest.approx(-sense * np.sin(angle), abs=0.005)
    distance = np.hypot(points[:, 0], points[:, 2] + radius)
    membrane = linearise(mesh, spots, rows, layout)[1].weights @ distance
    assert membrane == pytest.approx(abs(radius - 6), abs=0.02)


def test_a_path_from_a_round_toe_is_radial():
    mesh = mesh_of(joints.tube(), "tet10", joints.round_z)
    points = probed(mesh, StressLayout.at_nodes(mesh), [18.0]).points[:, 0]
    radius = np.sort(np.hypot(points[:, 0], points[:, 1]))
    assert radius == pytest.approx(np.repeat([45 - 18, 67 + 18], 16), abs=1e-3)


def test_a_path_that_leaves_the_plate_is_empty_and_flagged():
    mesh = mesh_of(joints.tee(beyond=12))
    layout = StressLayout.at_nodes(mesh)
    assert not probed(mesh, layout, [6, 12, np.nan]).flags.any()
    probes = probed(mesh, layout, [6.0, 18])
    assert (probes.flags == Flag.OFF_PLATE).all()
    assert probes.weights.nnz == 0
    assert np.isnan(probes.points[:, 1]).all()


def test_a_path_stops_at_the_next_toe_however_shallow():
    caps = joints.butt((0, 2, 0))
    mesh = mesh_of(caps + [block + np.array([116, 0, 0]) for block in caps])
    spots, rows = on_plate(mesh)
    inner = rows[np.abs(spots.position[rows, 0] - 58) < 50]
    distances = np.resize([95.0, 100], (len(inner), 1))
    probes = probe_surface(mesh, spots, inner, distances, StressLayout.at_nodes(mesh))
    assert probes.flags.tolist() == [0, Flag.OFF_PLATE] * 4


def test_elements_without_results_give_no_stress():
    mesh = mesh_of(joints.tee())
    spots, rows = on_plate(mesh)
    is_left = mesh.points[mesh.connectivity, 0] < 0
    layout = StressLayout(
        np.where(is_left, NO_ROW, mesh.connectivity), np.zeros(mesh.cell_count, bool)
    )
    expected = np.where(spots.position[rows, 0] < 0, Flag.NO_STRESS, 0)
    assert (probed(mesh, layout, [6.0]).flags == expected).all()
    assert (linearise(mesh, spots, rows, layout)[0].flags == expected).all()


def test_one_layer_of_centre_values_cannot_show_bending():
    mesh = mesh_of(joints.tee(layers=1))
    probes = probed(mesh, StressLayout.at_centres(mesh), [6.0])
    assert (probes.flags == Flag.COARSE_MESH).all()
    assert probes.weights @ np.full(mesh.cell_count, 70) == pytest.approx(70)


@pytest.mark.parametrize(
    ("cell", "size", "layers", "distorted"),
    [
        ("hex20", 12, 1, False),
        ("hex20", 2, 1, True),
        ("hex8", 12, 1, True),
        ("hex8", 24, 4, False),
        ("tet4", 12, 1, True),
    ],
)
def test_the_first_element_is_measured(cell, size, layers, distorted):
    mesh = mesh_of(joints.tee(size=size, layers=layers, leg=2, web=2), cell)
    probes = probed(mesh, StressLayout.at_nodes(mesh), [6.0])
    assert probes.length == pytest.approx(size)
    assert (probes.distorted == distorted).all()
    assert (probes.is_quadratic == (cell == "hex20")).all()


@pytest.mark.parametrize("cell", ["hex8", "tet10"])
def test_rotation_picks_the_same_elements_where_stress_jumps(cell):
    mesh, results = mesh_of(joints.gusset(), cell), []
    for model, rotation in ((mesh, np.eye(3)), joints.shuffled(mesh, 5)):
        (spots, rows), layout = on_plate(model), StressLayout.at_element_nodes(model)
        field = (sampled(model, "centres")[1] @ rotation).repeat(model.node_counts, axis=0)
        parts = probed(model, layout, [12.0]), linearise(model, spots, rows, layout)[1]
        values = np.hstack([part.weights @ field for part in parts])
        results.append((spots.position[rows] @ rotation, values))
    (places, before), (moved, after) = results
    assert after[KDTree(moved).query(places)[1]] == pytest.approx(before, abs=1e-6)
