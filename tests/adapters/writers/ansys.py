"""RST files, laid out as the Mechanical APDL Programmer's Reference describes them."""

import numpy as np
from scipy.spatial.transform import Rotation

from tests.adapters.sample import Writer, Written, in_axes
from weldtoe.adapters import CellType

# The routine, and our node at each of its nodes. Other shapes repeat the nodes of a brick.
ROUTINES = {
    CellType.TRI3: (181, "0 1 2 2"),
    CellType.QUAD4: (181, "0 1 2 3"),
    CellType.TRI6: (281, "0 1 2 2 3 4 2 5"),
    CellType.QUAD8: (281, "0 1 2 3 4 5 6 7"),
    CellType.TET4: (185, "0 1 2 2 3 3 3 3"),
    CellType.TET10: (187, "0 1 2 3 4 5 6 7 8 9"),
    CellType.WEDGE6: (185, "0 1 2 2 3 4 5 5"),
    CellType.WEDGE15: (186, "0 1 2 2 3 4 5 5 6 7 2 8 9 10 5 11 12 13 14 14"),
    CellType.HEX8: (185, "0 1 2 3 4 5 6 7"),
    CellType.HEX20: (186, " ".join(map(str, range(20)))),
}
FLAGS = {"<f8": 0, "<f4": 0x40, "<i4": -0x80}


class Words(list):
    def put(self, values, dtype="<i4", sparse=False):
        """Appends a record and returns its pointer."""
        values, pointer = np.asarray(values, dtype).ravel(), len(self)
        body = values.view("<i4").tolist()
        if sparse:
            mask = sum(1 << int(position) for position in np.flatnonzero(values))
            body = [len(values), mask, *values[values != 0].view("<i4").tolist()]
        self += [len(body), (FLAGS[dtype] | 8 * sparse) << 24, *body, len(body)]
        return pointer

    def set(self, pointer, items):
        for position, value in items.items():
            self[pointer + 2 + position] = int(value)

    def put_indexed(self, records, dtype):
        table = self.put([0] * len(records))
        self.set(table, {n: self.put(record, dtype) - table for n, record in enumerate(records)})
        return table


def put_set(words, sample, case, part, shells):
    """`shells` may hold `keyopt`, `top_first`, `rotations` (nodes, 3) and `no_axes`."""
    start = words.put([0] * 200)
    words.set(start, {1: len(sample.elements), 4: case + 1, 5: 1, 18: part is np.imag})
    if "rotations" in shells:
        solution = np.hstack([0 * shells["rotations"], shells["rotations"]])
        words.set(start, dict(enumerate([6, 1, 2, 3, 4, 5, 6], 19)))
        words.set(start, {104: words.put(solution, "<f8") - start})
    index = words.put([0, 0] * len(sample.elements))
    words.set(start, {118: index - start})
    for number, element in enumerate(sample.elements):
        routine, order = ROUTINES[element.cell_type]
        corners = list(map(int, order.split()))[: 8 if routine in (185, 186) else 4]
        bottom, top = element.bottom[case, corners], element.top[case, corners]
        faces = [top, bottom] if shells.get("top_first") else [bottom, top]
        faces += [(bottom + top) / 2] * (shells.get("keyopt", 2) == 2)
        stresses = part(in_axes(np.array(faces if element.is_shell else [top]), element.axes))
        angles = Rotation.from_matrix(element.axes.T).as_euler("ZXY", degrees=True)
        table = words.put([0] * 25)
        words.set(table, {2: words.put(stresses, "<f4") - table})
        if not shells.get("no_axes"):
            words.set(table, {9: words.put(np.tile(angles, len(corners)), "<f4", True) - table})
        words.set(index, {2 * number: table - index})
    return start


def write_rst(folder, sample, header=(), **shells):
    words, mesh = Words(), sample.mesh
    words.put([12, -1, 0, 0, 6] + [0] * 95)
    result, geometry = words.put([0] * 80), words.put([0] * 80)
    types, sections, elements = [], [], []
    for number, element in enumerate(sample.elements, 1):
        routine, order = ROUTINES[element.cell_type]
        types.append([number, routine, *[0] * 7, shells.get("keyopt", 2) * element.is_shell])
        sections.append([number, 2, 0, 0, np.nan_to_num(element.thickness), 1])
        nodes = element.node_ids[list(map(int, order.split()))]
        elements.append([1, number, 1, number, 11, 0, 0, 0, element.id, 0, *nodes])
    items = {3: len(mesh.points), 4: len(elements), 48: len(sample.sets)}
    items |= {20: words.put_indexed(types, "<i4"), 32: words.put_indexed(sections, "<f8")}
    items[26] = len(words)
    for node, point in zip(mesh.node_ids, mesh.points, strict=True):
        words.put([node, *point, 0, 0, 0], "<f8", sparse=True)
    items[28] = index = words.put([0, 0] * len(elements))
    words.set(index, {2 * n: words.put(element) - index for n, element in enumerate(elements)})
    items[50] = len(words)
    for name, ids in sample.sets.items():
        words.put([2, *np.frombuffer(name.ljust(32).encode(), ">i4"), *ids])
    words.set(geometry, items)

    parts = (np.real, np.imag) if sample.is_complex else (np.real,)
    states = [(case, part) for case in range(sample.case_count) for part in parts]
    sets = [put_set(words, sample, case, part, shells) for case, part in states]
    items = {
        2: len(mesh.points),
        3: len(sets),
        7: 3 * sample.is_complex,
        8: len(sets),
        15: geometry,
    }
    items |= {10: words.put(sets + [0] * len(sets)), 14: words.put(mesh.node_ids)}
    items[11] = words.put([case + 1 for case, _ in states], "<f8")
    words.set(result, items | {9: len(words)} | dict(header))
    np.array(words, "<i4").tofile(folder / "file.rst")
    return Written(folder / "file.rst")


WRITERS = [Writer("ansys", write_rst), Writer("ansys-harmonic", write_rst, is_complex=True)]
