"""FRD files and input decks, laid out as CalculiX's are."""

from functools import partial

import numpy as np

from tests.adapters.sample import Writer, Written
from weldtoe.adapters import CellType

DECK_TYPES = dict(
    zip(
        CellType,
        ["S3", "S4", "S6", "S8R", "C3D4", "C3D10", "C3D8", "C3D20R", "C3D6", "C3D15"],
        strict=True,
    )
)
FRD_TYPES = {8: 1, 6: 2, 4: 3, 20: 4, 15: 5, 10: 6}
FIRST_NEW_NODE = 100_001


def deck_text(sample):
    mesh, lines = sample.mesh, ["** a sample", "*NODE, NSET=NALL"]
    for node, (x, y, z) in zip(mesh.node_ids, mesh.points, strict=True):
        lines.append(f"{node}, {x:.9g}, {y:.9g}, {z:.9g}")
    for element in sample.elements:
        numbers = [str(number) for number in (element.id, *element.node_ids)]
        lines.append(f"*ELEMENT, TYPE={DECK_TYPES[element.cell_type]}, ELSET=E{element.id}")
        lines.append(",\n".join(filter(None, [", ".join(numbers[:16]), ", ".join(numbers[16:])])))
        if element.is_shell:
            lines += [f"*SHELL SECTION, ELSET=E{element.id}, MATERIAL=S", str(element.thickness)]
    for name, ids in sample.sets.items():
        lines += [f"*ELSET, ELSET={name}", ", ".join(map(str, ids))]
    return "\n".join(lines) + "\n"


def expanded(element, first_id):
    """The node ids, points and (cases, nodes, 6) stresses of its solid, in FRD's order."""
    corners, nodes = element.cell_type.corners, element.cell_type.nodes
    if not element.is_shell:
        ends = {20: (12, 16), 15: (9, 12)}.get(nodes, (nodes, nodes))
        order = [*range(ends[0]), *range(ends[1], nodes), *range(*ends)]
        return element.node_ids[order], element.points[order], element.top[:, order]
    corner, middle = list(range(corners)), list(range(corners, nodes))
    parts = [(corner, 0), (corner, 2)] + [(middle, 0), (corner, 1), (middle, 2)] * bool(middle)
    node = np.concatenate([members for members, _ in parts])
    level = np.concatenate([[level] * len(members) for members, level in parts])
    share = level[:, None] / 2
    points = element.points[node] + (share - 0.5) * element.thickness * element.axes[2]
    values = share * element.top[:, node] + (1 - share) * element.bottom[:, node]
    return first_id + 3 * node + level, points, values


def rows(ids, values, form):
    if form == 1:
        lines = (
            f" -1{node:10d}" + "".join(f"{value:12.5E}" for value in row) + "\n"
            for node, row in zip(ids, values, strict=True)
        )
        return ("".join(lines) + " -3\n").encode()
    records = np.empty(len(ids), [("id", "<i4"), ("x", f"<f{4 * (form - 1)}", values.shape[1])])
    records["id"], records["x"] = ids, values
    return records.tobytes()


def element_record(element_id, ids, form):
    if form != 1:
        return np.array([element_id, FRD_TYPES[len(ids)], 0, 1, *ids], "<i4").tobytes()
    lines = [f" -1{element_id:10d}{FRD_TYPES[len(ids)]:5d}    0    1"]
    lines += [" -2" + "".join(f"{i:10d}" for i in ids[k : k + 10]) for k in range(0, len(ids), 10)]
    return ("\n".join(lines) + "\n").encode()


def result_header(name, step, count, form):
    lines = [
        f"    1PSTEP{step:26d}{1:12d}{step:12d}",
        f"  100CL  101{step:12.5E}{count:12d}{'':20}{0:2d}{step:5d}{'':10}{form:2d}",
        f" -4  {name:8}    6    1",
        *(f" -5  {c:8}    1    4    1    1" for c in ["SXX", "SYY", "SZZ", "SXY", "SYZ", "SZX"]),
    ]
    return ("\n".join(lines) + "\n").encode()


def mesh_header(key, count, form):
    return f"    {key}{count:30d}{form:38d}\n".encode()


def frd_bytes(sample, form=1):
    solids = [expanded(e, FIRST_NEW_NODE + 30 * n) for n, e in enumerate(sample.elements)]
    ids, points = (np.concatenate([solid[k] for solid in solids]) for k in (0, 1))
    values = np.concatenate([solid[2] for solid in solids], axis=1)
    data = [b"    1C\n", mesh_header("2C", len(ids), form), rows(ids, points, form)]
    data.append(mesh_header("3C", len(solids), min(form, 2)))
    data += [element_record(e.id, s[0], form) for e, s in zip(sample.elements, solids, strict=True)]
    data.append(b" -3\n" * (form == 1))
    for step, case in enumerate(values, 1):
        data += [result_header("STRESS", step, len(ids), form), rows(ids, case.real, form)]
        if sample.is_complex:
            data += [result_header("STRESSI", step, len(ids), form), rows(ids, case.imag, form)]
    return b"".join(data) + b" 9999\n"


def write_frd(folder, sample, form=1, with_deck=True, line_end="\n"):
    path, data = folder / "job.frd", frd_bytes(sample, form)
    path.write_bytes(data.replace(b"\n", line_end.encode()))
    if with_deck:
        path.with_suffix(".inp").write_text(deck_text(sample), newline=line_end)
    return Written(path)


ALONE = {"keeps": ("element_ids", "thickness"), "tolerance": 1e-5}
WRITERS = [
    Writer("frd", write_frd, tolerance=1e-5),
    Writer("frd-complex", write_frd, is_complex=True, tolerance=1e-5),
    Writer("frd-windows", partial(write_frd, line_end="\r\n"), tolerance=1e-5),
    Writer("frd-single", partial(write_frd, form=2), is_complex=True),
    Writer("frd-double", partial(write_frd, form=3)),
    Writer("frd-alone", partial(write_frd, with_deck=False), **ALONE),
    Writer("frd-binary-alone", partial(write_frd, form=2, with_deck=False), **ALONE),
]
