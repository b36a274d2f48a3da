from dataclasses import replace

import numpy as np
import pytest

from tests.hotspot.reading import exact, read
from tests.models import CELLS, Plate, X, Y, Z, build, flat, gusset, linear, six, star, tee, uniform
from weldtoe.adapters.stress import NO_ROW, StressLayout
from weldtoe.hotspot.effective import effective_range
from weldtoe.hotspot.flags import Flag
from weldtoe.hotspot.spots import Kind


def has(readout, flag):
    return readout.flags & int(flag) != 0


def first_point(spots):
    return np.where(spots.kind == Kind.EDGE, 5, spots.thickness / 2)


def across(profile):
    """σyy and σzz that depend on the distance from the x axis."""

    def field(name, points, normal):
        values = profile(np.hypot(points[:, 1], points[:, 2]))
        return np.outer(values, [0, 1, 1, 0, 0, 0])

    return field


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("at", ["centres", "element_nodes", "nodes"])
@pytest.mark.parametrize("size", [5, 20, 40])
def test_a_linear_field_is_exact(cell, at, size):
    joint = tee(size, 80, angle=70, cell=cell, jitter=0.2, seed=size)
    joint, field = joint.shuffled(size, flip=0 if at == "nodes" else 0.5), linear(size)
    spots, _, surface = read(joint, joint.stress(field, at))
    assert surface == pytest.approx(
        1.12 * exact(joint, spots, field, spots.thickness / 2), abs=1e-3
    )


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("at", ["centres", "element_nodes"])
@pytest.mark.parametrize("method", ["dnv-a", "iiw-linear", "iiw-quadratic", "linearised"])
def test_extrapolation_of_a_linear_field_gives_the_stress_at_the_toe(cell, at, method):
    joint, field = gusset(20, cell=cell, jitter=0.15).shuffled(2), linear(2)
    spots, _, surface = read(joint, joint.stress(field, at), method=method)
    assert surface == pytest.approx(exact(joint, spots, field, 0), abs=1e-3)


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("size", [4, 20])
def test_ends_and_edges_by_method_b(cell, size):
    joint, field = gusset(size if cell == "quad4" else 20, cell=cell).shuffled(5), linear(5)
    spots, readout, surface = read(joint, joint.stress(field))
    assert surface == pytest.approx(1.12 * exact(joint, spots, field, first_point(spots)), abs=1e-3)
    expected = spots.position + first_point(spots)[:, None] * spots.direction
    assert readout.points[:, 0] == pytest.approx(expected, abs=1e-6)


def test_a_plate_of_one_row_of_triangles_is_exact():
    legs = {"right": (Y, 20), "left": (-Y, 20), "web": (Z, 12)}
    joint, field = star(legs, 30, 300, width=30, cell="tri3"), linear(1)
    spots, _, surface = read(joint, joint.stress(field))
    assert surface == pytest.approx(
        1.12 * exact(joint, spots, field, spots.thickness / 2), abs=1e-3
    )


def test_one_row_of_centres_that_misses_the_point_is_flagged():
    legs = {"right": (Y, 20), "left": (-Y, 20), "web": (Z, 12)}
    joint = star(legs, 20, width=20)
    spots, readout, _ = read(joint, joint.stress(linear()))
    assert has(readout, Flag.COARSE_MESH).tolist() == (spots.thickness == 12).tolist()


def test_the_parabola_through_three_centres_is_found():
    joint, field = tee(40, 200), across(lambda r: 200 - 2 * r + 0.01 * r**2)
    spots, _, surface = read(joint, joint.stress(field))
    assert surface == pytest.approx(
        1.12 * exact(joint, spots, field, spots.thickness / 2), rel=1e-3
    )


@pytest.mark.parametrize(
    ("cell", "at", "within"),
    [("quad4", "centres", 0.01), ("tri3", "centres", 0.01), ("quad8", "nodes", 0.01)],
)
def test_a_peak_at_the_weld_is_kept(cell, at, within):
    joint, field = tee(20, cell=cell), across(lambda r: 100 + 80 * np.exp(-r / 25))
    spots, _, surface = read(joint, joint.stress(field, at))
    expected = 1.12 * exact(joint, spots, field, spots.thickness / 2)
    assert surface[:, 0] == pytest.approx(expected[:, 0], rel=within)


def test_an_unloaded_web_does_not_dilute_the_plate():
    def field(name, points, normal):
        return uniform(yy=0 if name == "web" else 100)(name, points, normal)

    joint = tee()
    spots, readout, surface = read(joint, joint.stress(field, "nodes"))
    assert surface[:, 0] == pytest.approx(np.where(spots.thickness == 20, 112, 0), abs=1e-4)
    assert has(readout, Flag.AVERAGED).all()


def test_nodal_bending_on_mixed_normals_is_not_passed_off_as_a_result():
    joint = tee().shuffled(0)
    assert np.isnan(read(joint, joint.stress(linear(), "nodes"))[2]).any(axis=1).mean() > 0.9
    assert np.isfinite(read(joint, joint.stress(uniform(xx=50), "nodes"))[2]).all()


def test_each_side_of_an_extension_is_read_on_its_own():
    def field(name, points, normal):
        y = points[:, 1]
        return np.outer(np.where(y > 0, 150 - 2 * y, 120 + y), [1, 0, 0, 0, 0, 0])

    joint = gusset(20)
    spots, _, surface = read(joint, joint.stress(field))
    assert sorted(surface[spots.kind == Kind.END, 0] / 1.12) == pytest.approx([120, 120, 150, 150])
    table = joint.assess(field).hotspots
    assert table.query("kind == 'end'")["stress_range_mpa"].tolist() == pytest.approx([168, 168])


@pytest.mark.parametrize(("cell", "at"), [("quad4", "centres"), ("quad8", "element_nodes")])
def test_paths_follow_a_curved_plate(cell, at):
    def surface(s, t):
        angle = np.radians(120) * (t - 0.5)
        return np.column_stack([80 * s, 60 * np.sin(angle), 60 * (1 - np.cos(angle))])

    def hoop(name, points, normal):
        tangent = np.cross(X, points - 60 * Z) if name == "pipe" else 0 * points + Z
        tangent /= np.linalg.norm(tangent, axis=1, keepdims=True)
        return 100 * six(tangent[:, :, None] * tangent[:, None])

    web = flat("web", 0 * X, 80 * X, -60 * Z, 10, 10)
    joint = build([Plate("pipe", surface, (8, 12), 20), web], cell)
    spots, readout, values = read(joint, joint.stress(hoop, at), method="dnv-a")
    assert values[:, 0] == pytest.approx(100, rel=1e-3)
    far = readout.points[spots.thickness == 20, 1]
    assert 60 * np.abs(np.arctan2(far[:, 1], 60 - far[:, 2])) == pytest.approx(30, rel=0.005)


def test_a_path_that_leaves_the_plate_or_meets_a_weld_is_empty():
    plates = [flat("plate", -20 * Y, 100 * X, 100 * Y, 10, 20)]
    plates += [flat("web", y * Y, 100 * X, 60 * Z, 10, 10) for y in (0, 20)]
    joint = build(plates)
    spots, readout, surface = read(joint, joint.stress(uniform(yy=100)), method="dnv-a")
    is_cramped = (spots.thickness == 20) & (
        (spots.position[:, 1] == 0) | (spots.direction[:, 1] < 0)
    )
    assert has(readout, Flag.OFF_PLATE).tolist() == is_cramped.tolist()
    assert np.isnan(surface[:, 0]).tolist() == is_cramped.tolist()


def test_an_edge_path_follows_a_scallop():
    def surface(s, t):
        angle, radius = np.radians(90) * s, 40 + 60 * t
        return np.column_stack([radius * np.cos(angle), 0 * s, radius * np.sin(angle)])

    plate = flat("plate", -60 * Y - 40 * X, 140 * X, 120 * Y, 10, 20)
    joint = build([plate, Plate("web", surface, (16, 6), 10)], "tri3")
    spots, readout, _ = read(joint, joint.stress(uniform(zz=10)), method="dnv-a")
    far = readout.points[spots.kind == Kind.EDGE, 1]
    assert 40 * np.arctan2(far[:, 2], far[:, 0]) == pytest.approx([15, 15], rel=1e-3)


def test_stresses_at_corners_alone_vary_linearly():
    joint, field = tee(cell="quad8"), linear(3)
    stress = joint.stress(field, "element_nodes")
    rows = np.where(np.arange(len(stress.top)) % 8 < 4, stress.layout.rows, NO_ROW)
    spots, _, surface = read(
        joint, replace(stress, layout=StressLayout(rows, stress.layout.at_centre))
    )
    assert surface == pytest.approx(1.12 * exact(joint, spots, field, spots.thickness / 2))


def test_an_element_with_no_area_is_flagged_and_the_rest_is_read():
    joint = tee()
    points = joint.mesh.points.copy()
    points[joint.cells[24, 2:], 1] = 0
    joint = replace(joint, mesh=replace(joint.mesh, points=points))
    spots, readout, surface = read(joint, joint.stress(uniform(yy=100)))
    assert len(spots.welds.names) == 1
    assert spots.cell[has(readout, Flag.NO_STRESS)].tolist() == [24]
    assert np.isfinite(surface).sum() == 3 * 39
    assert "have no area" in spots.notes[0]


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("seed", range(3))
def test_rotation_renumbering_and_flipping_change_nothing(cell, seed):
    def field(name, points, normal):
        return linear(seed)(name, points, normal) * (
            1 + np.sin(points[:, :1] / 30 + points[:, 1:2] / 17)
        )

    joint, ranges = gusset(20, cell=cell, jitter=0.2, seed=seed), []
    for variant in (joint, joint.shuffled(seed)):
        _, readout, surface = read(variant, variant.stress(field))
        ranges.append(np.sort(effective_range(surface, 0.9) + 1000 * readout.flags))
    assert ranges[1] == pytest.approx(ranges[0], rel=1e-6)
