"""Nastran decks, and HDF5 files laid out as MSC Nastran 2020 writes them."""

from collections import defaultdict
from functools import partial

import h5py
import numpy as np
from scipy.spatial.transform import Rotation

from tests.adapters.sample import Writer, Written, in_axes
from weldtoe.adapters import CellType

CARDS = dict(
    zip(
        CellType,
        [
            "CTRIA3",
            "CQUAD4",
            "CTRIA6",
            "CQUAD8",
            "CTETRA",
            "CTETRA",
            "CHEXA",
            "CHEXA",
            "CPENTA",
            "CPENTA",
        ],
        strict=True,
    )
)
STRESS = "NASTRAN/RESULT/ELEMENTAL/STRESS"
# System 5, in which the nodes and the solids' stresses are given.
ORIGIN, AXES = np.array([10.0, 20, 30]), Rotation.from_rotvec([0.3, -0.5, 0.9]).as_matrix()
SYSTEM_POINTS = np.ravel([ORIGIN, ORIGIN + 50 * AXES[2], ORIGIN + 40 * AXES[0] + 9 * AXES[2]])


def nastran_nodes(element):
    ids = element.node_ids.tolist()
    top, vertical = {20: (12, 16), 15: (9, 12)}.get(len(ids), (len(ids), len(ids)))
    return ids[:top] + ids[vertical:] + ids[top:vertical]


def property_of(element):
    return int(element.thickness) if element.is_shell else 1


def card(name, values, form="free"):
    """A card in free, small or large fields."""
    width, per_line = (16, 4) if form == "large" else (8, 8)
    texts = [
        f"{v:#.{9 if form != 'small' else 6}g}" if isinstance(v, float) else str(v) for v in values
    ]
    lines = []
    for start in range(0, len(texts), per_line):
        head = ("*" if start else name + "*") if form == "large" else "" if start else name
        fields = texts[start : start + per_line]
        fixed = head.ljust(8) + "".join(text[:width].rjust(width) for text in fields)
        lines.append(",".join([head, *fields]) if form == "free" else fixed)
    return "\n".join(lines) + "\n"


def deck_text(sample, form="large"):
    mesh = sample.mesh
    cards = [("CORD2R", [5, 0, *SYSTEM_POINTS]), ("PSOLID", [1, 1, 5])]
    for node, point in zip(mesh.node_ids, (mesh.points - ORIGIN) @ AXES.T, strict=True):
        cards.append(("GRID", [node, 5, *point]))
    for element in sample.elements:
        values = [element.id, property_of(element), *nastran_nodes(element)]
        cards.append((CARDS[element.cell_type], values))
    cards += [("PSHELL", [int(t), 1, t, 1]) for t in np.unique(mesh.thickness[mesh.is_shell])]
    bulk = "".join(card(name, values, form) for name, values in cards)
    return f"SOL 101\nCEND\nSTRESS(CORNER) = ALL\nBEGIN BULK\n$ a sample\n{bulk}ENDDATA\n"


def element_axes(element):
    """At the centre, then at each corner. From angles in the plane, as the manual draws them."""
    x, y, normal = element.axes
    flat = element.points @ x + 1j * (element.points @ y)
    a, b, c, d = np.resize(flat[: element.cell_type.corners], 4)
    if element.cell_type == CellType.QUAD4:
        beta, gamma = np.angle((c - a) / (b - a)), np.angle((a - b) / (d - b))
        angles = [np.angle(b - a) + (beta - gamma) / 2] * 5
    elif element.cell_type == CellType.QUAD8:
        lines = [(b - a + c - d, d - a + c - b), (b - a, d - a), (b - a, c - b), (c - d, c - b)]
        lines.append((c - d, d - a))
        angles = [np.angle(xi) + np.angle(eta / xi) / 2 - np.pi / 4 for xi, eta in lines]
    else:
        angles = [np.angle(b - a)] * 4
    along = [np.cos(angle) * x + np.sin(angle) * y for angle in angles]
    return [np.array([axis, np.cross(normal, axis), normal]) for axis in along]


def local_stresses(element, case):
    """At the centre and the corners: (points, 2, 3) for a shell, bottom first; else (points, 6)."""
    faces = np.stack([element.bottom[case], element.top[case]], 1)[: element.cell_type.corners]
    faces = np.concatenate([faces.mean(axis=0, keepdims=True), faces])
    if not element.is_shell:
        return in_axes(faces[:, 0], AXES)
    turned = [in_axes(*pair) for pair in zip(faces, element_axes(element), strict=True)]
    return np.array(turned)[..., [0, 1, 3]]


def stress_row(element, case, at_corners):
    values, corners = local_stresses(element, case), element.cell_type.corners
    name, row = CARDS[element.cell_type][1:], {"EID": element.id}
    if name == "TRIA3" or (name == "QUAD4" and not at_corners):
        values = values[0]
    else:
        name = name.replace("QUAD4", "QUAD_CN")
        row["GRID"] = [corners, *element.node_ids[:corners]]
    if element.is_shell:
        columns = ["X1", "Y1", "TXY1", "X2", "Y2", "TXY2"]
        half = np.full(values.shape[:-2], element.thickness / 2)
        row |= {"FD1": -half, "FD2": half}
        values = values.reshape(*half.shape, 6)
    else:
        columns = ["X", "Y", "Z", "TXY", "TYZ", "TZX"]
        row |= {"CID": 5, "CTYPE": b"GRID"}
    for key, column in zip(columns, values.T, strict=True):
        is_complex = np.iscomplexobj(values)
        row |= {key + "R": column.real, key + "I": column.imag} if is_complex else {key: column}
    return name + "_CPLX" * np.iscomplexobj(values), row | {"DOMAIN_ID": case + 1}


def as_table(rows):
    columns = {key: np.array([row[key] for row in rows]) for key in rows[0]}
    table = np.empty(len(rows), [(key, c.dtype, c.shape[1:]) for key, c in columns.items()])
    for key, column in columns.items():
        table[key] = column
    return table


def hdf5_tables(sample, at_corners=True):
    """Rows, as dictionaries, by the path of their table."""
    mesh, tables = sample.mesh, defaultdict(list)
    for node, point in zip(mesh.node_ids, (mesh.points - ORIGIN) @ AXES.T, strict=True):
        tables["NASTRAN/INPUT/NODE/GRID"].append({"ID": node, "CP": 5, "X": point})
    points = dict(zip([p + n for p in "ABC" for n in "123"], SYSTEM_POINTS, strict=True))
    tables["NASTRAN/INPUT/COORDINATE_SYSTEM/CORD2R"].append({"CID": 5, "RID": 0} | points)
    for t in np.unique(mesh.thickness[mesh.is_shell]):
        tables["NASTRAN/INPUT/PROPERTY/PSHELL"].append({"PID": int(t), "MID1": 1, "T": t})
    for element in sample.elements:
        name, nodes = CARDS[element.cell_type], nastran_nodes(element)
        width = {"CTETRA": 10, "CPENTA": 15, "CHEXA": 20}.get(name, len(nodes))
        row = {"EID": element.id, "PID": property_of(element), "G": (nodes + [0] * 20)[:width]}
        if element.is_shell:
            row |= {"TFLAG": 0, "T": [-1.0] * element.cell_type.corners}
        tables[f"NASTRAN/INPUT/ELEMENT/{name}"].append(row)
    for case in range(sample.case_count):
        state = (1, 5, 10.0 * (case + 1)) if sample.is_complex else (case + 1, 1, 0.0)
        row = dict(zip(("SUBCASE", "ANALYSIS", "TIME_FREQ_EIGR"), state, strict=True))
        tables["NASTRAN/RESULT/DOMAINS"].append({"ID": case + 1, "SE": 0} | row)
        for element in sample.elements:
            name, row = stress_row(element, case, at_corners)
            tables[f"{STRESS}/{name}"].append(row)
    for name in [name for name in tables if name.startswith(STRESS)]:
        count = len(tables[name]) // sample.case_count
        tables[f"INDEX/{name}"] = [
            {"DOMAIN_ID": case + 1, "POSITION": case * count, "LENGTH": count}
            for case in range(sample.case_count)
        ]
    return tables


def save_tables(path, tables):
    with h5py.File(path, "w") as file:
        for name, rows in tables.items():
            file[name] = as_table(rows)
    return path


def write_hdf5(folder, sample, at_corners=True, deck_form=None):
    tables = hdf5_tables(sample, at_corners)
    if deck_form:
        (folder / "job.bdf").write_text(deck_text(sample, deck_form), newline="\r\n")
        tables = {name: rows for name, rows in tables.items() if name.startswith("NASTRAN/RESULT")}
    return Written(save_tables(folder / "job.h5", tables))


def writer(name, is_complex=False, tolerance=1e-6, **options):
    keeps = ("node_ids", "element_ids", "thickness")
    writing = partial(write_hdf5, **options)
    return Writer(name, writing, is_complex=is_complex, keeps=keeps, tolerance=tolerance)


WRITERS = [
    writer("nastran-hdf5"),
    writer("nastran-hdf5-centres", at_corners=False),
    writer("nastran-hdf5-complex", is_complex=True),
    writer("nastran-hdf5-large-deck", deck_form="large"),
    writer("nastran-hdf5-free-deck", deck_form="free"),
    writer("nastran-hdf5-small-deck", deck_form="small", tolerance=2e-4),
]
