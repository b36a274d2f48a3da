from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial import KDTree

from tests.hotspot.solids import joints
from tests.hotspot.solids.joints import CELLS, WIDTH, mesh_of, toe_lengths
from weldtoe.hotspot.solids.toes import find_solid_hot_spots
from weldtoe.hotspot.spots import Joint, Kind

# The blocks, and how many toes lie on plates of each thickness.
STRAIGHT_JOINTS = {
    "tee": (joints.tee(), {12: 2, 10: 2}),
    "tee without fillets": (joints.tee(leg=0), {12: 2, 10: 2}),
    "cruciform": (joints.tee(both=True), {12: 4, 10: 4}),
    "cruciform without fillets": (joints.tee(leg=0, both=True), {12: 4, 10: 4}),
    "unequal legs": (joints.tee(leg=10, rise=5, both=True), {12: 4, 10: 4}),
    "thin": (joints.tee(plate=4, web=3, leg=6, both=True), {4: 4, 3: 4}),
    "thick": (joints.tee(plate=60, web=40, beyond=120), {60: 2, 40: 2}),
    "lap": (joints.lap(), {12: 1}),
    "butt": (joints.butt(), {12: 2}),
    "butt with two caps": (joints.butt(both=True), {12: 4}),
}


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("name", STRAIGHT_JOINTS)
def test_every_toe_is_found_and_none_invented(name, cell):
    blocks, toes = STRAIGHT_JOINTS[name]
    mesh = mesh_of(blocks, cell)
    spots = find_solid_hot_spots(mesh)
    expected = {("side", thickness): count * WIDTH for thickness, count in toes.items()}
    assert toe_lengths(mesh, spots) == pytest.approx(expected)
    assert len(np.unique(spots.toe)) == sum(toes.values())
    assert spots.welds.length == pytest.approx([WIDTH])
    assert spots.welds.joint.tolist() == [Joint.SOLID]
    assert np.abs(spots.normal).max(axis=1) == pytest.approx(1), "one lies on a weld's face"
    assert np.abs(spots.station - WIDTH / 2) == pytest.approx(np.abs(spots.position[:, 1] - 24))
    assert spots.notes == ()


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("leg", [0, 6])
@pytest.mark.parametrize("across", [1, 2])
def test_a_gusset_has_sides_ends_and_edges(cell, leg, across):
    mesh = mesh_of(joints.gusset(leg, across), cell)
    spots = find_solid_hot_spots(mesh)
    assert toe_lengths(mesh, spots) == pytest.approx(
        {
            ("side", 12): 2 * (96 + 2 * leg),
            ("end", 12): 2 * (10 + 2 * leg),
            ("side", 10): 2 * 96,
            ("edge", 10): 2 * 10,
        }
    )
    assert len(spots.welds.length) == 1
    middles = (spots.kind == Kind.END) & (np.abs(spots.position[:, 1]) < 1e-9)
    assert sorted(spots.position[middles, 0]) == pytest.approx([-48 - leg, 48 + leg])
    assert spots.direction[middles, 0] == pytest.approx(np.sign(spots.position[middles, 0]))


def test_a_gusset_cut_by_a_plane_of_symmetry_keeps_its_ends():
    mesh = mesh_of(joints.gusset(half_model=True))
    assert toe_lengths(mesh, find_solid_hot_spots(mesh))["end", 12] == pytest.approx(22)


@pytest.mark.parametrize("cell", ["hex8", "hex20", "tet10", "wedge15"])
@pytest.mark.parametrize("leg", [0, 7])
def test_a_tube_on_a_plate_has_four_round_toes(cell, leg):
    spots = find_solid_hot_spots(mesh_of(joints.tube(leg), cell, joints.round_z))
    assert np.bincount(spots.toe).tolist() == [16] * 4
    assert (spots.kind == Kind.SIDE).all()
    on_plate = spots.normal[:, 2] > 0.99
    assert spots.thickness == pytest.approx(np.where(on_plate, 12, 8), rel=0.02)
    assert spots.welds.length == pytest.approx([2 * np.pi * (60 + leg)], rel=0.01)


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("facets", [8, 12, 24])
@pytest.mark.parametrize("section", [([40, 56], (0, 60)), ([15, 60], (-12, 0))], ids=str)
def test_a_pipe_and_a_hole_have_no_toes(cell, facets, section):
    spots = find_solid_hot_spots(mesh_of(joints.strip(*section, ny=facets), cell, joints.round_z))
    assert (len(spots), spots.notes) == (0, ())


@pytest.mark.parametrize("cell", ["hex8", "tet4", "hex20"])
@pytest.mark.parametrize("facets", [2, 3, 4, 8])
def test_a_faceted_radius_is_no_toe(cell, facets):
    turns = np.linspace(0, np.pi / 2, facets + 1)
    outer, inner = ([(r * np.cos(a), r * np.sin(a)) for a in turns] for r in (32, 20))
    blocks = [
        joints.extruded([a, b, d, c], 1, 1)
        for (a, b), (c, d) in zip(pairwise(outer), pairwise(inner), strict=True)
    ]
    blocks += joints.strip([-60, 0], (20, 32), layers=1) + joints.strip([20, 32], (-60, 0), 12, 5)
    assert len(find_solid_hot_spots(mesh_of(blocks, cell))) == 0


def test_a_web_under_the_toe_does_not_count_as_thickness():
    web = joints.box((-90, -54), (-11, 11), (-100, -12), 3, 2, 4)
    under = [web, joints.box((-54, 54), (-11, 11), (-100, -12), 8, 2, 4)]
    spots = find_solid_hot_spots(mesh_of(joints.gusset() + under))
    above = (spots.position[:, 0] < -53) & (spots.normal[:, 2] > 0.99)
    assert above.sum() == 3
    assert spots.thickness[above] == pytest.approx(12)


def test_an_unfused_root_has_no_hot_spots():
    plate = joints.strip([-60, -12, -5, 5, 12, 60], (-12, 0))
    web = [*joints.strip([-5, 5], (1, 7), layers=1), *joints.strip([-5, 5], (7, 60), layers=4)]
    fillets = [
        joints.extruded([(s * x, z) for x, z in section], 1, 1)
        for s in (1, -1)
        for section in ([(5, 0), (12, 0), (11, 1), (5, 1)], [(5, 1), (11, 1), (5, 7), (5, 7)])
    ]
    mesh = mesh_of(plate + web + fillets)
    expected = {("side", 12): 2 * WIDTH, ("side", 10): 2 * WIDTH}
    assert toe_lengths(mesh, find_solid_hot_spots(mesh)) == pytest.approx(expected)


def test_a_flush_butt_is_found_only_when_added():
    mesh = mesh_of(joints.strip([-48, 0, 48], (-12, 0)), "hex8")
    assert len(find_solid_hot_spots(mesh)) == 0
    line = KDTree(mesh.points).query([(0, y, z) for z in (0, -6) for y in range(0, 49, 12)])[1]
    edges = np.column_stack([line[:-1], line[1:]])
    spots = find_solid_hot_spots(mesh, edges[[0, 1, 2, 3, 6]])
    assert toe_lengths(mesh, spots) == pytest.approx({("side", 12): 2 * WIDTH})
    assert len(spots.welds.length) == 1
    assert spots.notes[0].startswith("1 edge(s) of added welds do not lie on the surface")


def test_hexahedra_against_tetrahedra_leave_no_inner_skin():
    blocks = joints.tee()
    mesh = joints.together(mesh_of(blocks[:5], "hex8"), mesh_of(blocks[5:], "tet4"))
    expected = {("side", 12): 2 * WIDTH, ("side", 10): 2 * WIDTH}
    assert toe_lengths(mesh, find_solid_hot_spots(mesh)) == pytest.approx(expected)


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize(("seed", "scale"), [(1, 1e-3), (2, 25.4)])
def test_rotation_numbering_and_scale_change_nothing(cell, seed, scale):
    mesh = mesh_of(joints.gusset(), cell)
    other, rotation = joints.shuffled(mesh, seed, scale)
    before, after = find_solid_hot_spots(mesh), find_solid_hot_spots(other)
    assert len(after) == len(before)
    gap, same = KDTree(after.position @ rotation / scale).query(before.position)
    assert gap.max() < 1e-6
    assert (after.kind[same] == before.kind).all()
    assert after.thickness[same] / scale == pytest.approx(before.thickness)
    assert after.direction[same] @ rotation == pytest.approx(before.direction, abs=1e-9)
    assert after.welds.length / scale == pytest.approx(before.welds.length)


def test_solids_that_touch_along_an_edge_only_get_a_warning():
    mesh = mesh_of(joints.strip([-48, 0], (-12, 0)) + joints.strip([0, 48], (0, 12)))
    assert "do not match at 5 node(s)" in find_solid_hot_spots(mesh).notes[0]


def test_a_corner_between_blocks_is_not_passed_over_in_silence():
    slope = joints.extruded([(0, 0), (40, 0), (0, 30), (0, 30)], 1, 1)
    blocks = [slope, joints.extruded([(0, 0), (0, 30), (-70, 0), (-70, 0)], 1, 1)]
    blocks.append(joints.extruded([(0, 30), (0, 60), (-70, 0), (-70, 0)], 1, 1))
    spots = find_solid_hot_spots(mesh_of([np.multiply(block, [1, 9, 1]) for block in blocks]))
    assert len(spots) == 0
    assert spots.notes[0].startswith("432 mm of re-entrant corners")
