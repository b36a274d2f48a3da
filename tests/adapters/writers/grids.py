"""Mesh formats, written by PyVista and meshio themselves."""

from functools import partial

import meshio
import numpy as np
import pyvista as pv

from tests.adapters.sample import LINEAR_SHELLS, Writer, Written
from weldtoe.adapters import CellType

MESHIO_TYPES = {
    CellType.TRI3: "triangle",
    CellType.QUAD4: "quad",
    CellType.TRI6: "triangle6",
    CellType.QUAD8: "quad8",
    CellType.TET4: "tetra",
    CellType.TET10: "tetra10",
    CellType.HEX8: "hexahedron",
    CellType.HEX20: "hexahedron20",
    CellType.WEDGE6: "wedge",
}


def arrays(sample, where):
    """The node arrays, the cell arrays, and the keywords that read each case."""
    mesh = sample.mesh
    nodes = {"node_id": mesh.node_ids}
    cells = {"element_id": mesh.element_ids, "t": np.nan_to_num(mesh.thickness)}
    cells |= {name: np.isin(mesh.element_ids, ids).astype(int) for name, ids in sample.sets.items()}
    cases = []
    for case in range(sample.case_count):
        names = {}
        for face, values in zip(("top", "bottom"), sample.faces(case), strict=True):
            by_cell = np.split(values, mesh.offsets[1:-1])
            if where == "centre":
                values = np.array([v.mean(axis=0) for v in corners_of(mesh, by_cell)])
            elif where == "element-node":
                values = np.array([np.pad(v.ravel(), (0, 120 - v.size)) for v in by_cell])
            parts = {f"{face}{case}": values.real}
            if sample.is_complex:
                parts[f"{face}{case}_imag"] = values.imag
            (nodes if where == "node" else cells).update(parts)
            names[face] = list(parts) if sample.is_complex else f"{face}{case}"
        cases.append(names | {"stress": names["top"]})
    return nodes, cells, cases


def corners_of(mesh, by_cell):
    return [values[:count] for values, count in zip(by_cell, mesh.corner_counts, strict=True)]


def as_pyvista(sample, where="node"):
    mesh = sample.mesh
    cells = np.insert(mesh.connectivity, mesh.offsets[:-1], mesh.node_counts)
    grid = pv.UnstructuredGrid(cells, mesh.cell_types, mesh.points)
    node_arrays, cell_arrays, cases = arrays(sample, where)
    grid.point_data.update(node_arrays)
    grid.cell_data.update(cell_arrays)
    return grid, cases


def as_meshio(sample, where="node"):
    mesh = sample.mesh
    node_arrays, cell_arrays, cases = arrays(sample, where)
    groups = {t: np.flatnonzero(mesh.cell_types == t) for t in map(CellType, set(mesh.cell_types))}
    blocks = [(MESHIO_TYPES[t], mesh.slots(cells, t.nodes)) for t, cells in groups.items()]
    by_block = {name: [a[cells] for cells in groups.values()] for name, a in cell_arrays.items()}
    return meshio.Mesh(mesh.points, blocks, node_arrays, by_block), cases


def write(folder, sample, build, suffix, where="node", **options):
    source, cases = build(sample, where)
    if suffix:
        path = folder / f"model{suffix}"
        (source.save if build is as_pyvista else source.write)(path, **options)
        source = path
    return Written(source, cases, {"thickness": "t"})


def by_pyvista(name, suffix, where, is_complex=False, **options):
    writing = partial(write, build=as_pyvista, suffix=suffix, where=where, **options)
    return Writer(name, writing, is_complex=is_complex, tolerance=1e-5)


def by_meshio(name, suffix, where, cell_types=tuple(MESHIO_TYPES), **options):
    writing = partial(write, build=as_meshio, suffix=suffix, where=where, **options)
    return Writer(name, writing, cell_types)


WRITERS = [
    by_pyvista("vtu-nodes", ".vtu", "node"),
    by_pyvista("vtu-centres", ".vtu", "centre", binary=False),
    by_pyvista("vtu-element-nodes-complex", ".vtu", "element-node", is_complex=True),
    by_pyvista("vtk", ".vtk", "node"),
    by_pyvista("vtk-text", ".vtk", "centre", binary=False),
    by_pyvista("vtkhdf", ".vtkhdf", "element-node"),
    by_pyvista("pyvista-object", None, "node", is_complex=True),
    by_meshio("meshio-object", None, "element-node"),
    # meshio mirrors the wedges that it writes to VTK's formats.
    by_meshio("meshio-vtu", ".vtu", "centre", tuple(MESHIO_TYPES)[:-1]),
    by_meshio("xdmf-linear", ".xdmf", "centre", LINEAR_SHELLS),
    by_meshio("xdmf", ".xdmf", "node"),
    by_meshio("xdmf-binary", ".xdmf", "node", data_format="Binary"),
    by_meshio("xdmf-text", ".xdmf", "centre", data_format="XML"),
]
