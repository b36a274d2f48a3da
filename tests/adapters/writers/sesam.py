"""SIF files, laid out as Sestra's are."""

import numpy as np

from tests.adapters.sample import LINEAR_SHELLS, Writer, Written, in_axes

TYPES = {4: 24, 3: 25, 6: 26, 8: 28}
# The grid of result points: corners by number, c for the centre and - for an unused position.
GRIDS = {4: "0-1-c-3-2", 3: "01c2"}


def record(name, *values):
    fields = [f"{value:16.8E}" for value in values]
    lines = ["".join(fields[start : start + 4]) for start in range(0, len(fields), 4)]
    return name.ljust(8) + "\n        ".join(lines) + "\n"


def counted(name, *values):
    return record(name, len(values) + 1, *values)


def named(name, number, text):
    return counted(name, number, 100 + len(text), 0) + f"        {text}\n"


def at_points(corner_values, grid):
    return [corner_values.mean(axis=0) if k == "c" else corner_values[int(k)] for k in grid]


def result_points(number, element, eccentricity=0.0):
    corners, values = element.cell_type.corners, []
    count = 0
    for side in (-0.5, 0.5):
        lifted = element.points + (side * element.thickness + eccentricity) * element.axes[2]
        for key in GRIDS[corners]:
            count += key != "-"
            values += [-1] if key == "-" else [count, *at_points(lifted[:corners], key)[0]]
    code = TYPES[len(element.points)]
    head = 1, number, code, code, count, 20303, 1, 0
    return counted("RDPOINTS", *head, *values, *element.axes.ravel())


def stresses(case, number, element):
    corners = element.cell_type.corners
    local = in_axes(np.array([element.bottom[case], element.top[case]]), element.axes)
    grid = GRIDS[corners].replace("-", "")
    values = np.ravel([at_points(face[:corners, [0, 1, 3]], grid) for face in local])
    return counted("RVSTRESS", case + 1, number, 1, 24, *values)


def sif_text(sample, eccentricity=0.0):
    mesh, elements = sample.mesh, list(enumerate(sample.elements, 1))
    text = [record("IDENT", 1, 1, 3, 0), counted("UNITS", 1, 1e-3, 1, 1)]
    text += [record("GNODE", i, n, 6, 123456) for n, i in enumerate(mesh.node_ids, 1)]
    text += [record("GCOORD", n, *point) for n, point in enumerate(mesh.points, 1)]
    for number, element in elements:
        nodes = np.arange(mesh.offsets[number - 1], mesh.offsets[number]) + 1
        nodes = nodes[[0, 4, 1, 5, 2, 6, 3, 7]] if len(nodes) == 8 else nodes
        text.append(record("GELMNT1", element.id, number, TYPES[len(nodes)], 0, *nodes))
    text += [record("GELREF1", n, 1, *[0] * 6, n + 50, 0, 0, 0) for n, _ in elements]
    text += [record("GELTH", n + 50, element.thickness) for n, element in elements]
    for reference, (name, ids) in enumerate(sample.sets.items(), 1):
        members = [number for number, element in elements if element.id in ids]
        text.append(named("TDSETNAM", reference, name))
        text.append(counted("GSETMEMB", reference, 1, 2, 0, *members[:1]))
        text.append(counted("GSETMEMB", reference, 2, 2, 0, *members[1:]))
    text.append(record("RDPOINTS", -4, 2, 1, len(elements)))
    text += [result_points(number, element, eccentricity) for number, element in elements]
    text += [counted("RDSTRESS", 24, 3, 1, 2, 4), record("RVSTRESS", -4, 2, 2, len(elements))]
    for case in range(sample.case_count):
        text += [stresses(case, number, element) for number, element in elements]
    for case in range(1, sample.case_count + 1):
        text.append(counted("RDRESREF", case, 1, case, 0, 0, 1, 10, case, 0))
        text.append(named("TDRESREF", case, f"LC{case}"))
    return "".join(text) + "IEND                1.00            0.00            0.00\n"


def write_sif(folder, sample, line_end="\n"):
    path = folder / "R1.SIF"
    path.write_text(sif_text(sample), newline=line_end)
    return Written(path)


WRITERS = [
    Writer("sif", write_sif, LINEAR_SHELLS),
    Writer("sif-windows", lambda folder, sample: write_sif(folder, sample, "\r\n"), LINEAR_SHELLS),
]
