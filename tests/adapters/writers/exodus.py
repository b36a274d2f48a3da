"""Exodus II files, in classic netCDF and in HDF5."""

from functools import partial

import h5py
import numpy as np
from scipy.io import netcdf_file

from tests.adapters.sample import Writer, Written

COMPONENTS = ("xx", "yy", "zz", "xy", "yz", "zx")
KINDS = {"TRI": "TRISHELL", "QUAD": "SHELL", "TET": "TETRA", "WEDGE": "WEDGE", "HEX": "HEX"}


def characters(names):
    return np.frombuffer("".join(n.ljust(33, "\0") for n in names).encode(), "S1").reshape(-1, 33)


def variables_of(sample, is_nodal):
    """Arrays by name, and each block's type of element. A block of beams comes first."""
    mesh, cases = sample.mesh, range(sample.case_count)
    ids = [99, *mesh.element_ids]
    faces = np.array([sample.faces(case) for case in cases])
    tensors = {"stress": faces[:, 0], "stress_top": faces[:, 0], "stress_bottom": faces[:, 1]}
    columns = {f"{n}_{c}": t[..., k] for n, t in tensors.items() for k, c in enumerate(COMPONENTS)}
    columns = dict(sorted(columns.items()))
    arrays = {f"coord{axis}": mesh.points[:, k] for k, axis in enumerate("xyz")}
    arrays |= {"node_num_map": mesh.node_ids, "elem_num_map": ids, "time_whole": [0.5, 1.0]}
    arrays |= {"eb_prop1": 10 * np.arange(1, len(ids) + 1), "connect1": [[1, 2]]}
    arrays["name_nod_var" if is_nodal else "name_elem_var"] = characters(columns)
    kinds = {"connect1": "BAR2"}
    for cell, element in enumerate(sample.elements):
        block, slots = cell + 2, np.arange(mesh.offsets[cell], mesh.offsets[cell + 1])
        start, end = {20: (12, 16), 15: (9, 12)}.get(len(slots), (0, 0))
        nodes = [*slots[:start], *slots[end:], *slots[start:end]]
        arrays[f"connect{block}"] = np.add([nodes], 1)
        kinds[f"connect{block}"] = KINDS[element.cell_type.name.rstrip("0123456789")]
        if element.is_shell:
            arrays[f"attrib{block}"] = [[0.0, element.thickness]]
            arrays[f"attrib_name{block}"] = characters(["offset", "thickness"])
        for number, values in enumerate(() if is_nodal else columns.values(), 1):
            at_corners = values[:, slots[: element.cell_type.corners]]
            arrays[f"vals_elem_var{number}eb{block}"] = at_corners.mean(axis=1, keepdims=True)
    if is_nodal:
        arrays |= {f"vals_nod_var{n}": values for n, values in enumerate(columns.values(), 1)}
    arrays |= {"els_prop1": [1, 2], "els_names": characters(sample.sets)}
    for number, members in enumerate(sample.sets.values(), 1):
        arrays[f"elem_els{number}"] = [ids.index(member) + 1 for member in members]
    return {name: np.asarray(values) for name, values in arrays.items()}, kinds


def save_classic(path, arrays, kinds):
    with netcdf_file(path, "w", version=2) as file:
        for size in {size for values in arrays.values() for size in values.shape}:
            file.createDimension(f"n{size}", size)
        for name, values in arrays.items():
            code = {"i": "i", "f": "d", "S": "c"}[values.dtype.kind]
            file.createVariable(name, code, [f"n{size}" for size in values.shape])[:] = values
        for name, kind in kinds.items():
            file.variables[name].elem_type = kind


def save_hdf5(path, arrays, kinds):
    with h5py.File(path, "w") as file:
        file.update(arrays)
        for name, kind in kinds.items():
            file[name].attrs["elem_type"] = np.bytes_(kind)


def write_exodus(folder, sample, save=save_classic, is_nodal=False):
    save(folder / "out.e", *variables_of(sample, is_nodal))
    return Written(folder / "out.e")


WRITERS = [
    Writer("exodus-classic", write_exodus),
    Writer("exodus-hdf5-nodal", partial(write_exodus, save=save_hdf5, is_nodal=True)),
]
