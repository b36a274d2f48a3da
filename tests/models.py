"""Small shell joints with prescribed stresses.

    joint = tee(cell="tri6")                      # or build([flat(...), ...])
    grid = joint.grid(wave=uniform(yy=100))       # PyVista, with wave_top and wave_bottom
    result = weldtoe.assess(study(), mesh=grid)   # or joint.assess(uniform(yy=100))

A field is a function (plate's name, (n, 3) points, (n, 3) normals of the face) -> (n, 6).
"""

from dataclasses import dataclass, replace

import numpy as np
import tomli_w
from scipy.spatial import KDTree

import weldtoe
from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.adapters.stress import COMPONENTS, Stress, StressLayout
from weldtoe.adapters.vtk_grid import to_pyvista

X, Y, Z = np.eye(3)
CELLS = ("quad4", "tri3", "quad8", "tri6")
_PAIRS = ([0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2])
_SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
_HALVES = [
    [(0, 0), (2, 0), (2, 2), (1, 0), (2, 1), (1, 1)],
    [(0, 0), (2, 2), (0, 2), (1, 1), (1, 2), (0, 1)],
]


@dataclass(frozen=True)
class Plate:
    name: str
    surface: object  # (s, t), each from 0 to 1, to (n, 3)
    divisions: tuple
    thickness: float


def flat(name, origin, u, v, size, thickness):
    """A parallelogram. `size` is the elements' size, or their sizes along u and v."""
    lengths = np.linalg.norm([u, v], axis=1)
    divisions = tuple(np.maximum(np.round(lengths / size), 1).astype(int))
    return Plate(name, lambda s, t: origin + np.outer(s, u) + np.outer(t, v), divisions, thickness)


def build(plates, cell="quad4", jitter=0.0, seed=0):
    """Joins the plates where their nodes coincide. `jitter` moves inner nodes, in element sizes."""
    kind, random = CellType[cell.upper()], np.random.default_rng(seed)
    patterns = np.array([_SQUARE] if kind.corners == 4 else _HALVES)[:, : kind.nodes]
    points, owner = [], []
    for number, plate in enumerate(plates):
        nu, nv = plate.divisions
        grid = np.stack(np.mgrid[: 2 * nu + 1, : 2 * nv + 1], axis=-1) / 2
        grid[2:-1:2, 2:-1:2] += random.uniform(-jitter, jitter, (nu - 1, nv - 1, 2))
        grid[1::2, ::2] = (grid[:-1:2, ::2] + grid[2::2, ::2]) / 2
        grid[::2, 1::2] = (grid[::2, :-1:2] + grid[::2, 2::2]) / 2
        grid[1::2, 1::2] = (grid[:-1:2, :-1:2] + grid[2::2, 2::2]) / 2
        starts = 2 * np.mgrid[:nu, :nv].reshape(2, -1).T
        i, j = (starts[:, None, None] + patterns).reshape(-1, 2).T
        points.append(plate.surface(*(grid[i, j] / (nu, nv)).T))
        owner += [number] * (nu * nv * len(patterns))
    points, owner = np.vstack(points), np.array(owner)
    same = [min(near) for near in KDTree(points).query_ball_point(points, 1e-6)]
    kept, connectivity = np.unique(same, return_inverse=True)
    names = np.array([plate.name for plate in plates])[owner]
    mesh = Mesh(
        points=points[kept],
        cell_types=np.full(len(owner), kind, dtype=np.uint8),
        connectivity=connectivity,
        node_ids=np.arange(len(kept)) + 1,
        element_ids=np.arange(len(owner)) + 1,
        thickness=np.array([float(plate.thickness) for plate in plates])[owner],
        element_sets={str(name): np.flatnonzero(names == name) for name in np.unique(names)},
    )
    return Joint(mesh, names)


@dataclass(frozen=True)
class Joint:
    mesh: Mesh
    plate: np.ndarray
    rotation: np.ndarray | None = None

    @property
    def cells(self):
        return self.mesh.connectivity.reshape(self.mesh.cell_count, -1)

    def stress(self, field, at="centres"):
        """`at` is centres, element_nodes or nodes. At nodes, the elements' values are averaged."""
        turn = np.eye(3) if self.rotation is None else self.rotation
        nodes = self.mesh.points[self.cells] @ turn
        normal = np.cross(nodes[:, 1] - nodes[:, 0], nodes[:, 2] - nodes[:, 0])
        normal /= np.maximum(np.linalg.norm(normal, axis=1, keepdims=True), 1e-30)
        if at == "centres":
            nodes = nodes[:, : self.mesh.corner_counts[0]].mean(axis=1, keepdims=True)
        names, normal = (np.repeat(v, nodes.shape[1], axis=0) for v in (self.plate, normal))
        faces = []
        for sense in (1, -1):
            parts = {
                name: field(
                    name, nodes.reshape(-1, 3)[names == name], sense * normal[names == name]
                )
                for name in np.unique(names)
            }
            values = np.zeros((len(names), 6), dtype=np.result_type(float, *parts.values()))
            for name, part in parts.items():
                values[names == name] = part
            values = six(turn @ tensors(values) @ turn.T)
            if at == "nodes":
                total = np.zeros((len(self.mesh.points), 6), dtype=values.dtype)
                np.add.at(total, self.mesh.connectivity, values)
                values = total / np.bincount(self.mesh.connectivity)[:, None]
            faces.append(values)
        return Stress(getattr(StressLayout, f"at_{at}")(self.mesh), *faces)

    def grid(self, at="centres", **fields):
        """With NAME_top and NAME_bottom for each field, and NAME_top_imag if it is complex."""
        grid = to_pyvista(self.mesh).copy()
        grid.clear_data()
        grid.cell_data["thickness"] = self.mesh.thickness
        data = grid.cell_data if at == "centres" else grid.point_data
        for name, field in fields.items():
            stress = self.stress(field, at)
            for face in ("top", "bottom"):
                values = getattr(stress, face)
                data[f"{name}_{face}"] = values.real
                if np.iscomplexobj(values):
                    data[f"{name}_{face}_imag"] = values.imag
        return grid

    def assess(self, field, **tables):
        return weldtoe.assess(study(**tables), mesh=self.grid(wave=field))

    def write(self, folder, field, **tables):
        """Writes joint.vtu and a study for it, and returns the study's path."""
        folder.mkdir(parents=True, exist_ok=True)
        self.grid(wave=field).save(folder / "joint.vtu")
        data = study(**tables)
        data["model"] = {"file": "joint.vtu"} | data["model"]
        (folder / "study.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
        return folder / "study.toml"

    def shuffled(self, seed, flip=0.5):
        """Rotated, renumbered and with some normals flipped. Fields keep their own axes."""
        from scipy.spatial.transform import Rotation

        random, mesh = np.random.default_rng(seed), self.mesh
        rotation = Rotation.from_quat(random.normal(size=4)).as_matrix()
        nodes, order = random.permutation(len(mesh.points)), random.permutation(mesh.cell_count)
        cells, corners = np.argsort(nodes)[self.cells[order]], mesh.corner_counts[0]
        ring = np.arange(corners)
        for row in range(len(cells)):
            first, middle = np.roll(ring, shift := random.integers(corners)), np.roll(ring, shift)
            if random.random() < flip:
                first, middle = first[::-1], np.roll(middle[::-1], -1)
            cells[row] = cells[row, np.append(first, middle + corners)[: cells.shape[1]]]
        plate = self.plate[order]
        mesh = replace(
            mesh,
            points=mesh.points[nodes] @ rotation.T,
            connectivity=cells.ravel(),
            node_ids=mesh.node_ids[nodes],
            element_ids=mesh.element_ids[order],
            thickness=mesh.thickness[order],
            element_sets={name: np.flatnonzero(plate == name) for name in mesh.element_sets},
        )
        return Joint(mesh, plate, rotation)


def study(**tables):
    """A Weibull study of the case `wave`. Each keyword adds to a table, or with None removes it."""
    base = {
        "model": {"length_unit": "mm", "stress_unit": "MPa", "thickness": "thickness"},
        "cases": {"wave": {"top": "wave_top", "bottom": "wave_bottom"}},
        "loading": {
            **{"kind": "weibull", "range": ["wave"]},
            **{"exceedance": 1e-2, "shape": 1.0, "cycles": 1e8},
        },
        "fatigue": {"curve": "FAT90", "uncertainty": "DNV-1", "target_pof": 0.025},
    }
    for name, table in tables.items():
        is_whole = not isinstance(table, dict) or name == "cases" or "kind" in table
        base[name] = table if is_whole else base.get(name, {}) | table
    return {name: table for name, table in base.items() if table is not None}


def tensors(values):
    full = np.zeros((len(values), 3, 3), dtype=values.dtype)
    full[:, _PAIRS[0], _PAIRS[1]] = full[:, _PAIRS[1], _PAIRS[0]] = values
    return full


def six(full):
    return full[:, _PAIRS[0], _PAIRS[1]]


def uniform(**components):
    """The same tensor everywhere, such as ``uniform(yy=100, zz=50)``."""
    values = np.array([components.get(name, 0) for name in COMPONENTS])
    return lambda name, points, normal: np.tile(values, (len(points), 1))


def linear(seed=0):
    """A random field that is linear within each plate, and differs by plate and by face."""

    def field(name, points, normal):
        random = np.random.default_rng([seed, *str(name).encode()])
        terms = np.column_stack([np.full(len(points), 60.0), points / 4])
        membrane, bending = terms @ random.normal(size=(2, 4, 6))
        return membrane + bending * np.sign(normal @ [0.31, 0.57, 0.76])[:, None]

    return field


def tee(size=20, length=200, angle=90, **options):
    """Along x: 20 mm plates `left` and `right` in z = 0, and a 12 mm `web`."""
    up = np.cos(np.radians(angle)) * Y + np.sin(np.radians(angle)) * Z
    legs = {"right": (Y, 20), "left": (-Y, 20), "web": (up, 12)}
    return star(legs, size, length, **options)


def star(legs, size=20, length=200, width=120, **options):
    """Plates that meet on the x axis. `legs` has a direction and a thickness by name."""
    plates = [flat(name, 0 * X, length * X, width * d, size, t) for name, (d, t) in legs.items()]
    return build(plates, **options)


def gusset(size=10, more=(), **options):
    """A 10 mm `gusset`, 120 long and 60 high, in the middle of a 20 mm plate of 320 by 160."""
    plates = [
        flat("plate", -160 * X, 320 * X, 80 * Y, size, 20),
        flat("plate", -160 * X - 80 * Y, 320 * X, 80 * Y, size, 20),
        flat("gusset", -60 * X, 120 * X, 60 * Z, size, 10),
    ]
    return build([*plates, *more], **options)
