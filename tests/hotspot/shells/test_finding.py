from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import ConvexHull, Delaunay

from tests.hotspot.reading import find, toes
from tests.models import CELLS, Joint, Plate, X, Y, Z, build, flat, gusset, star, tee
from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.hotspot.spots import Joint as JointType
from weldtoe.hotspot.spots import Kind


def towards(degrees):
    return np.cos(np.radians(degrees)) * Y + np.sin(np.radians(degrees)) * Z


def frames(*pairs):
    return {(tuple(d + 0.0), tuple(n + 0.0)) for d, n in pairs}


def arc(radius, degrees, facets, start=0):
    def surface(s, t):
        angle = np.radians(start + degrees * t)
        return np.column_stack([200 * s, radius * np.sin(angle), radius * (1 - np.cos(angle))])

    return Plate("arc", surface, (4, facets), 10)


@pytest.mark.parametrize("cell", CELLS)
def test_a_tee_has_four_toes_and_none_on_its_back(cell):
    spots = find(tee(cell=cell))
    assert toes(spots) == frames((Y, Z), (-Y, Z), (Z, Y), (Z, -Y))
    assert spots.welds.names.tolist() == ["W_100_0_0"]
    assert (spots.welds.joint[0], spots.welds.length[0]) == (JointType.TEE, 200)
    assert spots.thickness.tolist() == np.where(spots.direction[:, 2] > 0.5, 12, 20).tolist()
    assert spots.station.reshape(4, 10) == pytest.approx(np.tile(np.arange(10, 200, 20), (4, 1)))
    assert spots.toe.tolist() == np.repeat(np.arange(4), 10).tolist()
    assert not spots.notes


@pytest.mark.parametrize(
    ("legs", "joint", "count"),
    [
        ({0: 16, 90: 10, 180: 16, 270: 14}, JointType.CRUCIFORM, 8),
        ({0: 20, 45: 12, 180: 20}, JointType.SKEW, 4),
        ({0: 20, 10: 12, 180: 20}, JointType.SKEW, 4),
        ({0: 20, 135: 20, 270: 12}, JointType.SKEW, 6),
        ({0: 20, 90: 12, 180: 16}, JointType.TEE, 6),
        ({0: 12, 90: 12}, JointType.CORNER, 4),
        ({0: 12, 160: 12}, JointType.CORNER, 4),
        ({0: 12, 180: 12.5}, JointType.BUTT, 4),
        ({0: 10, 60: 10, 120: 10, 180: 10, 270: 10}, JointType.SKEW, 10),
    ],
)
def test_joints(legs, joint, count):
    spots = find(star({f"at {a}": (towards(a), t) for a, t in legs.items()}).shuffled(1))
    assert spots.welds.joint.tolist() == [joint]
    assert np.bincount(spots.toe).tolist() == [10] * count


@pytest.mark.parametrize("legs", [{0: 12, 180: 12}, {0: 12, 172: 12}])
def test_a_plain_plate_has_no_weld(legs):
    assert not len(find(star({f"at {a}": (towards(a), t) for a, t in legs.items()})))


@pytest.mark.parametrize("cell", CELLS)
@pytest.mark.parametrize("facets", [2, 3, 4, 6, 12])
def test_a_bilge_is_no_weld(cell, facets):
    bottom = flat("bottom", -300 * Y, 200 * X, 300 * Y, 50, 10)
    side = flat("side", 400 * (Y + Z), 200 * X, 300 * Z, 50, 10)
    assert not len(find(build([bottom, arc(400, 90, facets), side], cell).shuffled(facets)))


def triangles(points, cells):
    count = len(cells)
    ids = (np.arange(len(points)), np.arange(count))
    types = np.full(count, CellType.TRI3, dtype=np.uint8)
    return Joint(Mesh(points, types, cells.ravel(), *ids, np.full(count, 10.0)), np.zeros(count))


@pytest.mark.parametrize("seed", range(4))
def test_coarse_unstructured_curved_plates_are_no_welds(seed):
    random = np.random.default_rng(seed)
    grid = np.mgrid[:14, :12].reshape(2, -1).T.astype(float)
    grid[(grid % (13, 11)).all(axis=1)] += random.uniform(-0.3, 0.3, (120, 2))
    angle = np.radians(18) * grid[:, 1]
    pipe = 200 * np.column_stack([grid[:, 0] * np.radians(18), np.sin(angle), np.cos(angle)])
    assert not len(find(triangles(pipe, Delaunay(grid).simplices)))

    height, turn = np.linspace(-0.995, 0.995, 150), 2.39996 * np.arange(150)
    ball = np.column_stack([np.sqrt(1 - height**2) * f(turn) for f in (np.cos, np.sin)] + [height])
    ball += random.normal(0, 0.02, ball.shape)
    ball *= 500 / np.linalg.norm(ball, axis=1, keepdims=True)
    assert not len(find(triangles(ball, ConvexHull(ball).simplices)))


@pytest.mark.parametrize("cell", CELLS)
def test_a_stiffened_bilge_has_no_toes_outside(cell):
    web = flat("web", 0 * X, 200 * X, 100 * Z, 50, 8)
    spots = find(build([arc(400, 120, 6, start=-60), web], cell))
    assert len(np.unique(spots.toe)) == 4


@pytest.mark.parametrize("cell", CELLS)
def test_the_knuckle_between_a_pipe_and_a_cone_is_a_ring_weld(cell):
    def part(start, slope):
        def surface(s, t):
            radius, angle = 200 + 120 * s * slope, 2 * np.pi * t
            return np.column_stack(
                [start + 120 * s, radius * np.sin(angle), radius * np.cos(angle)]
            )

        return Plate(f"from {start}", surface, (3, 16), 10)

    spots = find(build([part(-120, 0), part(0, 0.5)], cell))
    assert spots.welds.names.tolist() == ["W_0_0_0"]
    assert np.bincount(spots.toe).tolist() == [16] * 4
    assert np.diff(spots.station[:16]) == pytest.approx(400 * np.sin(np.pi / 16))


def test_an_insert_plate_has_one_weld_with_four_toes_all_round():
    parts = [
        flat("plate", 60 * (i * X + j * Y), 60 * X, 60 * Y, 20, 18 if i == j == 1 else 12)
        for i in range(3)
        for j in range(3)
    ]
    spots = find(build(parts).shuffled(3))
    assert spots.welds.length == pytest.approx([240])
    assert np.bincount(spots.toe).tolist() == [12] * 4
    assert all(np.ptp(spots.thickness[spots.toe == toe]) == 0 for toe in range(4))


def test_a_weld_stops_where_other_plates_join():
    frame = [flat("frame", 100 * X + y * Y, 120 * Y, 120 * Z, 20, 10) for y in (-120, 0)]
    legs = [flat("plate", 0 * X, 200 * X, 120 * d, 20, 20) for d in (Y, -Y, Z)]
    spots = find(build(legs + frame))
    expected = ["W_50_0_0", "W_100_-60_0", "W_100_0_60", "W_100_60_0", "W_150_0_0"]
    assert spots.welds.names.tolist() == expected
    assert (spots.kind == Kind.SIDE).all()


def test_names_outlast_remeshing():
    assert find(gusset(10)).welds.names == find(gusset(20, cell="tri6")).welds.names


@pytest.mark.parametrize("cell", CELLS)
def test_a_gusset_has_an_end_and_an_edge_at_each_tip(cell):
    spots = find(gusset(cell=cell))
    assert toes(spots, Kind.END) == frames((X, Z), (-X, Z))
    assert toes(spots, Kind.EDGE) == frames((Z, Y), (Z, -Y))
    assert np.bincount(spots.kind).tolist() == [48, 4, 4]
    tips = spots.kind != Kind.SIDE
    assert np.abs(spots.position[tips]).tolist() == [[60, 0, 0]] * 8
    assert spots.station[tips].tolist() == (spots.position[tips, 0] + 60).tolist()
    assert len(np.unique(spots.twin_of[tips])) == 4


def test_members_under_the_plate_do_not_hide_a_bracket_toe():
    web = flat("web", -160 * X, 320 * X, -60 * Z, 10, 12)
    beams = [flat("beam", 60 * X + y * Y, 80 * Y, -60 * Z, 10, 12) for y in (-80, 0)]
    for more in ([web], beams, [web, *beams]):
        spots = find(gusset(more=more))
        ends = (spots.kind == Kind.END) & (spots.normal[:, 2] > 0)
        assert sorted(spots.direction[ends, 0].round()) == [-1, -1, 1, 1]


def test_a_gusset_in_the_plane_of_a_flat_bar_has_edge_hot_spots():
    bar = flat("bar", -160 * X, 320 * X, -80 * Z, 10, 20)
    spots = find(build([bar, flat("gusset", -60 * X, 120 * X, 60 * Z, 10, 10)]))
    assert {direction for direction, _ in toes(spots, Kind.EDGE)} == {
        (1, 0, 0),
        (-1, 0, 0),
        (0, 0, 1),
    }
    assert Kind.END not in spots.kind


def test_a_skew_cut_through_the_model_is_no_weld_end():
    plates = [flat("plate", 0 * X, 200 * X, 120 * Y + 60 * X, 20, 20)]
    plates += [flat("plate", 0 * X, 200 * X, -120 * Y - 60 * X, 20, 20)]
    spots = find(build([*plates, flat("web", 0 * X, 200 * X, 120 * Z, 20, 12)]))
    assert (spots.kind == Kind.SIDE).all()


def test_plates_that_touch_without_sharing_nodes_get_a_warning():
    plate = flat("plate", -100 * Y, 200 * X, 200 * Y, 20, 20)
    for foot in (7 * Y, 7 * Y + 10 * Z):
        spots = find(build([plate, flat("web", foot, 200 * X, 100 * Z, 20, 12)]))
        assert "10 shell element(s), first element 101, touch another plate" in spots.notes[0]
    assert not find(gusset(5)).notes


def test_a_doubled_element_is_ignored_with_a_warning():
    joint = tee()
    mesh = joint.mesh
    doubled = replace(
        mesh,
        cell_types=np.append(mesh.cell_types, mesh.cell_types[0]),
        connectivity=np.append(mesh.connectivity, joint.cells[14][::-1]),
        element_ids=np.append(mesh.element_ids, 999),
        thickness=np.append(mesh.thickness, 20),
    )
    spots = find(replace(joint, mesh=doubled))
    assert len(spots) == 40
    assert "first element 999, lie on another" in spots.notes[0]
