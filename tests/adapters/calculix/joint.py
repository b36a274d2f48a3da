"""A cruciform of shells for CalculiX to solve: a plate along x, with a web above and below."""

import shutil
import subprocess

import numpy as np
import pytest

needs_ccx = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX (ccx) is not installed")

LENGTH, WIDTH, SIZE, WEB_AT = 400, 80, 40, 200
THICKNESS = {"INNER": 16.0, "OUTER": 12.5, "UPPER": 10.0, "LOWER": 8.0}
STATIC = "*STEP\n*STATIC\n*CLOAD\nTIP, 3, {force}\n{request}\nS\n*END STEP\n"
_CELLS = {
    "S4": ["00 20 22 02"],
    "S3": ["00 20 22", "00 22 02"],
    "S8R": ["00 20 22 02 10 21 12 01"],
    "S6": ["00 20 22 10 21 11", "00 22 02 11 12 01"],
}


def joint_deck(kind="S8R", steps=None, shift=(0, 0, 0), turn=None, offset=0.0, extra=""):
    """Clamped at x = 0, with 100 N along z at the free end. Poisson's ratio is 0."""
    nodes, sections = {}, []
    x, y, z = np.eye(3)
    plates = {
        "INNER": (0 * x, x, y, WEB_AT),
        "OUTER": (WEB_AT * x, x, y, LENGTH - WEB_AT),
        "UPPER": (WEB_AT * x, z, y, 2 * SIZE),
        "LOWER": (WEB_AT * x, -z, y, 2 * SIZE),
    }
    count = 0
    for name, (origin, along, across, length) in plates.items():
        sections.append(f"*ELEMENT, TYPE={kind}, ELSET={name}")
        for i, j in np.ndindex(length // SIZE, WIDTH // SIZE):
            for cell in _CELLS[kind]:
                steps_on_grid = [(i + int(a) / 2, j + int(b) / 2) for a, b in cell.split()]
                points = [tuple(origin + SIZE * (a * along + b * across)) for a, b in steps_on_grid]
                ids = [nodes.setdefault(point, 3 * len(nodes) + 7) for point in points]
                count += 1
                sections.append(", ".join(map(str, [2 * count + 10, *ids])))
        moved = f", OFFSET={offset}" if offset and name in ("INNER", "OUTER") else ""
        sections += [f"*SHELL SECTION, ELSET={name}, MATERIAL=STEEL{moved}", str(THICKNESS[name])]
    lines = ["*NODE"]
    for point, node in nodes.items():
        placed = np.array(point) @ (np.eye(3) if turn is None else turn) + shift
        lines.append(f"{node}, " + ", ".join(f"{value:.9g}" for value in placed))
    ends = {"ROOT": 0, "TIP": LENGTH}
    members = {name: [n for p, n in nodes.items() if p[0] == at] for name, at in ends.items()}
    for name, ids in members.items():
        lines += [f"*NSET, NSET={name}", ", ".join(map(str, ids))]
    material = "*MATERIAL, NAME=STEEL\n*ELASTIC\n210000, 0\n*DENSITY\n7.85e-9\n"
    steps = (steps or STATIC).format(force=100 / len(members["TIP"]), request="*EL FILE")
    return "\n".join(lines + sections) + f"\n{material}{extra}*BOUNDARY\nROOT, 1, 6\n{steps}"


def solve(folder, deck):
    """The result file, with its deck beside it, and a copy that lies alone."""
    folder.mkdir(exist_ok=True)
    (folder / "job.inp").write_text(deck)
    run = subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, text=True, timeout=120)
    assert "Job finished" in run.stdout, run.stdout[-2000:]
    return folder / "job.frd", shutil.copy(folder / "job.frd", folder / "alone.frd")
