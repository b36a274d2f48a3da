"""CalculiX input decks, and the call of the solver."""

import shutil
import subprocess
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from examples.modelling.mesh import Mesh

YOUNG = 206_000.0
POISSON = 0.3
STEEL_DENSITY = 7.85e-9

STRESS_OUTPUT = "*EL FILE\nS, NOE\n"
"""Asks for the stresses without the error estimate."""

# The corners of each face, or of each edge of a shell, in the order of CalculiX's load labels.
_FACES = {
    "S8R": [(0, 1), (1, 2), (2, 3), (3, 0)],
    "C3D10": [(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)],
    "C3D20R": [(0, 1, 2, 3), (4, 7, 6, 5), (0, 4, 5, 1), (1, 5, 6, 2), (2, 6, 7, 3), (3, 7, 4, 0)],
}


def card(keyword: str, *columns: ArrayLike) -> str:
    """A keyword and its data lines. Single values repeat on every line."""
    rows = zip(*np.broadcast_arrays(*map(np.atleast_1d, columns)), strict=True)
    return keyword + "\n" + "".join(_line(row) for row in rows)


def held(nodes: np.ndarray, freedom: int, value: ArrayLike = 0.0) -> str:
    """Prescribes a degree of freedom: 1 to 3 move along x, y and z, 4 to 6 turn about them."""
    return card("*BOUNDARY", nodes, freedom, freedom, value)


def tension(mesh: Mesh, nodes: np.ndarray, stress: float) -> str:
    """Pulls with `stress` on the solids' faces and the shells' edges that lie on `nodes`."""
    cards = []
    for block, ids, cells in zip(mesh.blocks, mesh.element_ids, mesh.connectivity, strict=True):
        label, load = (
            ("P", stress) if block.thickness is None else ("EDNOR", stress * block.thickness)
        )
        for number, corners in enumerate(_FACES[block.element], start=1):
            loaded = ids[np.isin(cells[:, corners], nodes).all(axis=1)]
            if len(loaded):
                cards.append(card("*DLOAD", loaded, f"{label}{number}", -load))
    return "".join(cards)


def static_step(*cards: str) -> str:
    """A linear static step with the given loads, which writes the stresses."""
    return "".join(["*STEP\n*STATIC\n", *cards, STRESS_OUTPUT, "*END STEP\n"])


def model_cards(mesh: Mesh, densities: Mapping[str, float] | None = None) -> str:
    """Nodes, elements and sections in steel. `densities` gives some element sets other masses."""
    cards = [card("*NODE", np.arange(len(mesh.points)) + 1, *mesh.points.round(6).T)]
    for block, ids, nodes in zip(mesh.blocks, mesh.element_ids, mesh.connectivity, strict=True):
        cards.append(card(f"*ELEMENT, TYPE={block.element}, ELSET={block.name}", ids, *nodes.T))
    for name, thickness in {block.name: block.thickness for block in mesh.blocks}.items():
        cards += [
            f"*MATERIAL, NAME={name}\n",
            card("*ELASTIC", YOUNG, POISSON),
            card("*DENSITY", (densities or {}).get(name, STEEL_DENSITY)),
            f"*SOLID SECTION, ELSET={name}, MATERIAL={name}\n"
            if thickness is None
            else card(f"*SHELL SECTION, ELSET={name}, MATERIAL={name}", thickness),
        ]
    return "".join(cards)


def solve(deck: str, job: Path) -> Path:
    """Writes `deck` as ``job.inp``, solves it, and returns ``job.frd``. The log is ``job.log``."""
    solver = shutil.which("ccx")
    if solver is None:
        raise SystemExit("CalculiX (ccx) is not on the PATH. On Debian: apt install calculix-ccx")
    job.parent.mkdir(parents=True, exist_ok=True)
    job.with_suffix(".inp").write_text(deck, encoding="ascii")
    run = subprocess.run(
        [solver, "-i", job.name], cwd=job.parent, capture_output=True, text=True, check=False
    )
    log = job.with_suffix(".log")
    log.write_text(run.stdout + run.stderr, encoding="utf-8")
    # CalculiX can report an error and still exit with 0.
    if run.returncode or "*ERROR" in run.stdout:
        raise SystemExit(f"CalculiX failed: see {log}")
    for scratch in (".12d", ".cvg", ".sta", ".eig"):
        job.with_suffix(scratch).unlink(missing_ok=True)
    (job.parent / "spooles.out").unlink(missing_ok=True)
    return job.with_suffix(".frd")


def _line(values: Iterable[object]) -> str:
    """One data line, continued after the 16 entries that CalculiX allows."""
    texts = [f"{value:.10g}" if isinstance(value, float) else str(value) for value in values]
    return ",\n".join(",".join(texts[at : at + 16]) for at in range(0, len(texts), 16)) + "\n"
