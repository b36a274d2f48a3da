"""MED files, laid out as Code_Aster's are."""

from functools import partial

import h5py
import numpy as np

from tests.adapters.sample import LINEAR_SHELLS, SOLIDS, Writer, Written, in_axes
from weldtoe.adapters import CellType

STRESSES = ("SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ")
RESULTANTS = ("NXX", "NYY", "NXY", "MXX", "MYY", "MXY", "QX", "QY")
ASTER_ORDER = [0, 1, 2, 3, 5, 4]
NAMES = dict(
    zip(
        CellType,
        ["TR3", "QU4", "TR6", "QU8", "TE4", "T10", "HE8", "H20", "PE6", "P15"],
        strict=True,
    )
)
_SQUARE = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
_TRIANGLE = [(0, 0), (1, 0), (0, 1)]
# By the number of corners of shells and solids: our corner for each of MED's, its edges in MED's
# numbers, and a reference element.
SHAPES = {
    (True, 3): ("012", "01 12 20", _TRIANGLE),
    (True, 4): ("0123", "01 12 23 30", _SQUARE),
    (False, 4): ("0213", "01 12 20 03 13 23", [(0, 1, 0), (0, 0, 1), (0, 0, 0), (1, 0, 0)]),
    (False, 6): (
        "021354",
        "01 12 20 34 45 53 03 14 25",
        [(x, *yz) for x in (-1, 1) for yz in _TRIANGLE],
    ),
    (False, 8): (
        "03214765",
        "01 12 23 30 45 56 67 74 04 15 26 37",
        [(y, x, z) for z in (-1, 1) for x, y in _SQUARE],
    ),
}


def corner_weights(element):
    """(MED's nodes, MED's corners), and our node for each of MED's, found by position."""
    corners, edges, _ = SHAPES[element.is_shell, element.cell_type.corners]
    identity = np.eye(len(corners))
    between = [identity[[int(a), int(b)]].mean(axis=0) for a, b in edges.split()]
    weights = np.vstack([identity, *between])[: element.cell_type.nodes]
    points = weights @ element.points[list(map(int, corners))]
    return weights, np.linalg.norm(points[:, None] - element.points, axis=2).argmin(axis=1)


def in_med_order(element, values):
    return values[corner_weights(element)[1]]


def default_axes(element):
    normal = element.axes[2]
    y = np.cross(normal, [1, 0, 0]) / np.linalg.norm(np.cross(normal, [1, 0, 0]))
    return np.array([np.cross(y, normal), y, normal])


def by_type(sample):
    kinds = {NAMES[element.cell_type]: [] for element in sample.elements}
    for element in sample.elements:
        kinds[NAMES[element.cell_type]].append(element)
    return kinds


def write_mesh(file, sample):
    mesh = sample.mesh
    file.create_group("INFOS_GENERALES").attrs["MAJ"] = 4
    file.create_group("ENS_MAA/M").attrs["ESP"] = 3
    state = file.create_group("ENS_MAA/M/-1-1")
    state["NOE/COO"], state["NOE/NUM"] = mesh.points.T.ravel(), mesh.node_ids
    position = {node: n for n, node in enumerate(mesh.node_ids, 1)}
    for kind, elements in by_type(sample).items():
        nodes = [[position[node] for node in in_med_order(e, e.node_ids)] for e in elements]
        state[f"MAI/{kind}/NOD"] = np.transpose(nodes).ravel()
        state[f"MAI/{kind}/NOD"].attrs["NBR"] = len(elements)
        state[f"MAI/{kind}/NUM"] = [element.id for element in elements]
        state[f"MAI/{kind}/FAM"] = [-element.id for element in elements]
    for element in sample.elements:
        family = file.create_group(f"FAS/M/ELEME/F{element.id}")
        family.attrs["NUM"] = -element.id
        if names := [name.ljust(80) for name, ids in sample.sets.items() if element.id in ids]:
            family["GRO/NOM"] = np.frombuffer("".join(names).encode(), np.int8).reshape(-1, 80)


def write_field(file, name, components, number, support, values, gauss="", profile=None):
    """`values` is (entities, points, components). `profile` lists the entities, from 0."""
    field = file.require_group(f"CHA/{name}")
    packed = "".join(component.ljust(16) for component in components)
    field.attrs.update(MAI=np.bytes_("M"), NCO=len(components), NOM=np.bytes_(packed))
    state = field.require_group(f"{number:020}{number:020}")
    state.attrs.update(NDT=number, NOR=number, PDT=number / 2)
    profile_name = "MED_NO_PROFILE_INTERNAL"
    if profile is not None:
        profile_name = f"P{len(file.require_group('PROFILS'))}"
        file[f"PROFILS/{profile_name}/PFL"] = np.add(profile, 1)
    group = state.create_group(f"{support}/{profile_name}")
    group.attrs.update(NGA=np.shape(values)[1], GAU=np.bytes_(gauss))
    group["CO"] = np.transpose(values, (2, 0, 1)).ravel()


def local_faces(element, case):
    """(2, MED's nodes, 6) the bottom and the top."""
    faces = [in_med_order(element, face[case]) for face in (element.bottom, element.top)]
    return in_axes(np.array(faces), default_axes(element))


def resultants(element, case):
    (bottom, top), t = local_faces(element, case)[..., [0, 1, 3]], element.thickness
    return np.hstack([(top + bottom) / 2 * t, (top - bottom) / 12 * t**2, 99 + 0 * top[:, :2]])


def at_gauss_points(file, kind, elements, case):
    """Points halfway between the centre and each corner, where the values follow from symmetry."""
    first = elements[0]
    reference = np.array(SHAPES[first.is_shell, first.cell_type.corners][2], dtype=float)
    # The shape functions there are products of those of lines and simplices.
    simplex = (np.eye(len(reference)) + 1 / len(reference)) / 2
    line, triangle = (np.eye(2) + 1 / 2) / 2, (np.eye(3) + 1 / 3) / 2
    square = np.kron(line, line)[np.ix_([0, 1, 3, 2], [0, 1, 3, 2])]
    shapes = {"QU": square, "HE": np.kron(line, square), "PE": np.kron(line, triangle)}
    weights = shapes.get(kind.replace("H2", "HE").replace("P1", "PE")[:2], simplex)
    if f"GAUSS/{kind}" not in file:
        points = np.tile(weights @ reference, (3 if first.is_shell else 1, 1))
        file[f"GAUSS/{kind}/COO"] = (corner_weights(first)[0] @ reference).T.ravel()
        file[f"GAUSS/{kind}/GAU"] = points.T.ravel()
        file[f"GAUSS/{kind}"].attrs["DIM"] = reference.shape[1]
    if not first.is_shell:
        return np.array([weights @ in_med_order(e, e.top[case])[: len(weights)] for e in elements])
    bottom, top = (
        weights @ np.stack([local_faces(e, case) for e in elements], 1)[:, :, : len(weights)]
    )
    return np.stack([bottom, (bottom + top) / 2, top], axis=2).reshape(len(elements), -1, 6)


def write_med(folder, sample, place="ELNO"):
    path = folder / "beam.rmed"
    with h5py.File(path, "w") as file:
        write_mesh(file, sample)
        for case in range(sample.case_count):
            put = partial(write_field, file, number=case + 1)
            if place == "NOEU":
                values = sample.faces(case)[0][:, None, ASTER_ORDER]
                put("resu____SIGM_NOEU", STRESSES, support="NOE", values=values)
                continue
            for kind, elements in by_type(sample).items():
                on_nodes = partial(put, support=f"NOE.{kind}")
                if place == "ELGA":
                    values = at_gauss_points(file, kind, elements, case)[..., ASTER_ORDER]
                    put(
                        "resu____SIEF_ELGA",
                        STRESSES,
                        support=f"MAI.{kind}",
                        values=values,
                        gauss=kind,
                    )
                elif not elements[0].is_shell:
                    values = np.array([in_med_order(e, e.top[case]) for e in elements])
                    on_nodes("resu____SIGM_ELNO", STRESSES, values=values[..., ASTER_ORDER])
                elif place == "faces":
                    faces = np.stack([local_faces(e, case) for e in elements], 1)[..., ASTER_ORDER]
                    on_nodes("inf_____SIGM_ELNO", STRESSES, values=faces[0])
                    on_nodes("sup_____SIGM_ELNO", STRESSES, values=faces[1])
                else:
                    values = [resultants(e, case) for e in elements[::-1]]
                    on_nodes("resu____EFGE_ELNO", RESULTANTS, values=values, profile=[2, 1, 0])
        for kind, elements in by_type(sample).items():
            values = [[[element.thickness, 0]] for element in elements]
            write_field(file, "cara____CARCOQUE", ("EP", "ALPHA"), 1, f"MAI.{kind}", values)
    if place == "faces":
        faces = {"top": "sup_____SIGM_ELNO", "bottom": "inf_____SIGM_ELNO"}
        return Written(path, [{"step": step, **faces} for step in (1, 2)])
    return Written(path)


WRITERS = [
    Writer("med-element-nodes", write_med),
    Writer("med-gauss-points", partial(write_med, place="ELGA")),
    Writer("med-nodes", partial(write_med, place="NOEU"), SOLIDS),
    Writer("med-named-faces", partial(write_med, place="faces"), LINEAR_SHELLS),
]
