"""An Abaqus-style deck, with a table of stresses for each case."""

from functools import partial

import numpy as np

from tests.adapters.sample import Writer, Written, in_axes
from tests.adapters.writers.calculix import deck_text
from weldtoe.adapters.stress import COMPONENTS


def numbers(values):
    return [f"{value:.9e}" for value in values]


def by_element(sample, case):
    """Faces as columns, in Pa, with a German spreadsheet's marks."""
    names = [f"Stress {c.upper()} {face} [Pa]" for face in ("top", "bottom") for c in COMPONENTS]
    rows = [["Element ID", "von Mises", *names]]
    for e in sample.elements:
        centre = np.array([e.top[case], e.bottom[case]])[:, : e.cell_type.corners].mean(axis=1)
        rows.append([str(e.id), "7", *numbers(1e6 * centre.ravel())])
    return "\n".join(map(";".join, rows)).replace(".", ",")


def by_node(sample, case):
    """Faces as columns, complex."""
    names = [
        f"s{c}_{f}_{p}" for f in ("top", "bot") for p in ("re", "im") for c in COMPONENTS[::-1]
    ]
    values = np.hstack([p(f)[:, ::-1] for f in sample.faces(case) for p in (np.real, np.imag)])
    rows = [[str(n), *numbers(row)] for n, row in zip(sample.mesh.node_ids, values, strict=True)]
    return "\n".join(map(" ".join, [["node", *names], *rows]))


def abaqus_report(sample, case):
    """Element Nodal output: faces as rows, and shells in their default local axes."""
    rows = [
        "Step,Element Label,Node Label,X,Section Point,S-S11,S-S22,S-S33,S-S12,S-S13,S-S23,E-E11"
    ]
    for e in sample.elements:
        faces, axes = {"": e.top}, np.eye(3)
        if e.is_shell:
            faces = {"SNEG, (fraction = -1.0)": e.bottom, "SPOS, (fraction = 1.0)": e.top}
            second = np.cross(e.axes[2], [1, 0, 0])
            second /= np.linalg.norm(second)
            axes = np.array([np.cross(second, e.axes[2]), second, e.axes[2]])
        for face, stresses in faces.items():
            local = in_axes(stresses[case], axes)[:, [0, 1, 2, 3, 5, 4]]
            for node, values in zip(e.node_ids, local, strict=True):
                cells = numbers(values)
                if e.is_shell:
                    cells[2], cells[4], cells[5] = "0.", "", ""
                rows.append(f'Step-1,{e.id},{node},1.5,"{face}",{",".join(cells)},1e-3')
    return "\n".join(rows)


def write_tables(table, folder, sample):
    (folder / "job.inp").write_text(deck_text(sample))
    cases = [{"table": folder / f"case {case}.csv"} for case in range(sample.case_count)]
    for case, keywords in enumerate(cases):
        keywords["table"].write_text(table(sample, case))
    return Written(folder / "job.inp", cases)


WRITERS = [
    Writer("table-by-element", partial(write_tables, by_element)),
    Writer("table-by-node-complex", partial(write_tables, by_node), is_complex=True),
    Writer("table-from-abaqus", partial(write_tables, abaqus_report)),
]
