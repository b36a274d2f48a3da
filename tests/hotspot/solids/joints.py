"""Solid joints in every element type. The base plate's upper surface is z = 0."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from weldtoe.adapters import CellType, Mesh, StressLayout
from weldtoe.adapters.stress import NO_ROW
from weldtoe.hotspot.spots import Kind

CELLS = ("tet4", "tet10", "hex8", "hex20", "wedge6", "wedge15")
WIDTH = 48
_CUBE = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)] * 2) + np.repeat(
    [(0, 0, 0), (0, 0, 1)], 4, axis=0
)
_FACES = [(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
_MIDDLES = {
    4: "01 12 20 03 13 23",
    6: "01 12 20 34 45 53 03 14 25",
    8: "01 12 23 30 45 56 67 74 04 15 26 37",
}


def block(corners, *divisions):
    """(cells, 8, 3) hexahedra that fill eight `corners`."""
    share = (np.indices(divisions).reshape(3, -1).T[:, None] + _CUBE) / divisions
    weights = np.where(_CUBE, share[:, :, None], 1 - share[:, :, None]).prod(axis=-1)
    return weights @ np.array(corners, dtype=float)


def box(x, y, z, *divisions):
    return block(np.where(_CUBE, *np.array([x, y, z]).T[::-1]), *divisions)


def extruded(section, nu, nv, y=(0, WIDTH), ny=4):
    """From four (x, z) corners. A triangle repeats one."""
    return block([(x, level, z) for level in y for x, z in section], nu, nv, ny)


def strip(marks, z, size=12, layers=2, **along):
    """Rectangular sections between the `marks` in x."""
    return [
        extruded(
            [(a, z[0]), (b, z[0]), (b, z[1]), (a, z[1])],
            max(round((b - a) / size), 1),
            layers,
            **along,
        )
        for a, b in pairwise(marks)
    ]


def mesh_of(blocks, cell="hex20", warp=None):
    """Tetrahedra get random diagonals and an inner node off the middle of each hexahedron."""
    kind, random = CellType[cell.upper()], np.random.default_rng(1)
    points, cells = _joined(np.concatenate(blocks))
    if kind.corners == 6:
        cells = cells[:, [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]]].reshape(-1, 6)
    if kind.corners == 4:
        place = _joined(warp(points[None]) if warp else points[None])[1][0]
        rings, rank = cells[:, _FACES], random.permutation(len(points))[place]
        first = rank[rings].argmin(axis=2)[..., None]
        halves = np.take_along_axis(rings, (first + np.array([0, 1, 2, 0, 2, 3])) % 4, axis=2)
        inner = np.einsum("ck,cki->ci", random.dirichlet([9] * 8, len(cells)), points[cells])
        apex = len(points) + np.repeat(np.arange(len(cells)), 12)
        points, cells = np.vstack([points, inner]), np.column_stack([halves.reshape(-1, 3), apex])
    if kind.corners < 8:
        cells = cells[(np.diff(np.sort(cells), axis=1) > 0).all(axis=1)]
    nodes = points[cells]
    if kind.nodes > kind.corners:
        pairs = [[int(end) for end in pair] for pair in _MIDDLES[kind.corners].split()]
        nodes = np.concatenate([nodes, nodes[:, pairs].mean(axis=2)], axis=1)
    points, cells = _joined(warp(nodes) if warp else nodes)
    count = len(cells)
    ids = np.arange(len(points)) + 1, np.arange(count) + 1
    return Mesh(points, np.full(count, kind, np.uint8), cells.ravel(), *ids, np.full(count, np.nan))


def _joined(nodes):
    points = nodes.reshape(-1, 3)
    _, first, number = np.unique(
        np.floor(points * 1e4 + 0.318), axis=0, return_index=True, return_inverse=True
    )
    return points[first], number.reshape(nodes.shape[:2])


def together(*meshes):
    """One mesh, joined where nodes coincide."""
    points = np.vstack([mesh.points for mesh in meshes])
    same = np.array([min(near) for near in KDTree(points).query_ball_point(points, 1e-6)])
    starts = np.cumsum([0] + [len(mesh.points) for mesh in meshes])
    slots = np.concatenate([m.connectivity + at for m, at in zip(meshes, starts, strict=False)])
    kept, connectivity = np.unique(same[slots], return_inverse=True)
    types = np.concatenate([mesh.cell_types for mesh in meshes])
    thickness = np.concatenate([mesh.thickness for mesh in meshes])
    return Mesh(points[kept], types, connectivity, kept + 1, np.arange(len(types)) + 1, thickness)


def shuffled(mesh, seed, scale=1.0):
    """The mesh of one element type, renumbered, rotated and scaled; and the rotation."""
    random = np.random.default_rng(seed)
    rotation = Rotation.from_quat(random.normal(size=4)).as_matrix()
    nodes, order = random.permutation(len(mesh.points)), random.permutation(mesh.cell_count)
    cells = np.argsort(nodes)[mesh.connectivity.reshape(mesh.cell_count, -1)[order]]
    points = scale * mesh.points[nodes] @ rotation.T
    return replace(mesh, points=points, connectivity=cells.ravel()), rotation


def round_z(nodes):
    """Wraps `WIDTH` in y into a full turn, with x as the radius."""
    x, y, z = np.moveaxis(nodes, -1, 0)
    angle = 2 * np.pi * y / WIDTH
    return np.stack([x * np.cos(angle), x * np.sin(angle), z], axis=-1)


def round_y(radius):
    """Bends the surface z = 0 into a cylinder, keeping its lengths."""

    def warp(nodes):
        x, y, z = np.moveaxis(nodes, -1, 0)
        arm, angle = radius + z, x / radius
        return np.stack([arm * np.sin(angle), y, arm * np.cos(angle) - radius], axis=-1)

    return warp


def standing(half, leg, z=0, up=1, rise=None, at=0, **along):
    """A web 60 high, with a fillet on each side unless `leg` is 0."""
    top, left, right = z + up * (rise or leg or 6), at - half, at + half
    blocks = strip([left, right], (z, top), np.inf, 1, **along)
    blocks += strip([left, right], (top, z + up * 60), np.inf, 4, **along)
    for root, toe in ((left, left - leg), (right, right + leg)) if leg else ():
        blocks.append(extruded([(root, z), (toe, z), (root, top), (root, top)], 1, 1, **along))
    return blocks


def tee(leg=7, plate=12, web=10, both=False, rise=None, beyond=48, size=12, layers=2):
    half, toe = web / 2, web / 2 + leg
    marks = [-toe - beyond, -toe, -half, half, toe, toe + beyond]
    blocks = strip(sorted(set(marks)), (-plate, 0), size, layers)
    if web > 1.5 * size:
        blocks = strip(marks[2:4], (-plate, 0), np.inf, layers)
        blocks += strip(marks[:3], (-plate, 0), size, layers)
        blocks += strip(marks[3:], (-plate, 0), size, layers)
    blocks += standing(half, leg, rise=rise)
    return blocks + (standing(half, leg, -plate, -1, rise) if both else [])


def lap():
    """An 8 mm plate that ends on the base plate, with a fillet to its full height."""
    fillet = extruded([(0, 0), (8, 0), (0, 8), (0, 8)], 1, 1)
    return [*strip([-48, 0, 8, 56], (-12, 0)), *strip([-48, 0], (0, 8), layers=1), fillet]


def butt(heights=(0, 2, 2.6, 2, 0), both=False):
    """The plate swells into a cap between x = ±10."""
    x, blocks = np.linspace(-10, 10, len(heights)), []
    for (a, b), (p, q) in zip(pairwise(x), pairwise(heights), strict=True):
        blocks.append(extruded([(a, -12 - both * p), (b, -12 - both * q), (b, q), (a, p)], 1, 2))
    return blocks + strip([-58, -10], (-12, 0)) + strip([10, 58], (-12, 0))


def tube(leg=7, facets=16):
    """For `round_z`: an 8 mm tube of radius 60 that stands on a ring."""
    marks = sorted({20, 52 - leg, 52, 60, 60 + leg, 110})
    return strip(marks, (-12, 0), ny=facets) + standing(4, leg, at=56, ny=facets)


def gusset(leg=6, across=2, half_model=False):
    """96 long and 10 thick, with a fillet all round."""
    end, side = 48 + leg, 5 + leg
    low = 0 if half_model else -1
    rows = [((low * side, side), across), ((side, side + 36), 3)]
    rows += [] if half_model else [((-side - 36, -side), 3)]
    columns = [((-end - 36, -end), 3), ((-end, end), 8), ((end, end + 36), 3)]
    blocks = [box(x, y, (-12, 0), nx, ny, 2) for x, nx in columns for y, ny in rows]
    foot, neck = (
        [(-a, low * b, z), (a, low * b, z), (a, b, z), (-a, b, z)]
        for a, b, z in ((end, side, 0), (48, 5, 6))
    )
    blocks.append(block(foot + neck, 8, across, 1))
    return [*blocks, box((-48, 48), (low * 5, 5), (6, 42), 8, across, 3)]


def toe_lengths(mesh, spots):
    """The length of toe by kind and by thickness, which is rounded to 0.1 mm."""
    edges, first = np.unique(spots.edge, axis=0, return_index=True)
    lengths = np.linalg.norm(np.subtract(*mesh.points[edges.T]), axis=1)
    totals = {}
    for row, length in zip(first, lengths, strict=True):
        key = Kind(spots.kind[row]).name.lower(), round(float(spots.thickness[row]), 1)
        totals[key] = totals.get(key, 0) + length
    return totals


def sampled(mesh, where):
    """A layout, and the point of each of its rows."""
    if where == "nodes":
        return StressLayout.at_nodes(mesh), mesh.points
    cells, corners = mesh.connectivity.reshape(mesh.cell_count, -1), mesh.corner_counts[0]
    if where == "element_nodes":
        return StressLayout.at_element_nodes(mesh), mesh.points[mesh.connectivity]
    if where == "centres":
        centres = [mesh.points[np.unique(cell[:corners])].mean(axis=0) for cell in cells]
        return StressLayout.at_centres(mesh), np.array(centres)
    rows = np.full(cells.shape, NO_ROW)
    rows[:, :corners] = np.arange(len(cells) * corners).reshape(-1, corners)
    layout = StressLayout(rows.ravel(), np.zeros(len(cells), dtype=bool))
    return layout, mesh.points[cells[:, :corners].ravel()]
