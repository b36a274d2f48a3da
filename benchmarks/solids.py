"""25 harmonic runs on 1.3 million nodes of tet10: python -m benchmarks.solids [NODES]

`weldtoe run --no-report`, from start to files written, beside PyVista merely reading the same
files. The model is a stiffened panel with a prescribed response. At full size the files take 3 GB
in the temporary folder.
"""

import subprocess
import sys
from itertools import permutations, product
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
import pandas as pd
import pyvista as pv
import tomli_w

NODES, TARGET = 1_300_000, 2
SPEEDS, FILLS = (80, 82.5, 85, 87.5, 90), (0, 25, 50, 75, 100)
SIZE, SPACING, STIFFENER_ROWS = 12.0, 40, 8
LEVELS = np.append([-SIZE, -SIZE / 2], SIZE * np.arange(STIFFENER_ROWS + 1))
NODES_PER_COLUMN = 24.7
MIDDLES = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]


def panel(nodes):
    """A grillage of flat bars on a plate: six tetrahedra to each cell of a grid."""
    count = round((nodes / NODES_PER_COLUMN) ** 0.5)
    i, j, k = np.indices((count, count, len(LEVELS) - 1))
    is_steel = (k < 2) | (i % SPACING == SPACING // 2) | (j % SPACING == SPACING // 2)
    steps = [np.vstack([[0, 0, 0], np.eye(3, dtype=int)[list(p)]]) for p in permutations(range(3))]
    corners = 2 * np.cumsum(steps, axis=1)
    is_inverted = np.linalg.det(corners[:, 1:]) < 0
    corners[is_inverted] = corners[is_inverted][:, [0, 2, 1, 3]]
    pattern = np.concatenate([corners, corners[:, MIDDLES].sum(axis=2) // 2], axis=1)

    shape = (2 * count + 1, 2 * count + 1, 2 * len(LEVELS) - 1)
    strides = [shape[1] * shape[2], shape[2], 1]
    slots = (2 * np.argwhere(is_steel) @ strides)[:, None, None] + pattern @ strides
    used, cells = np.unique(slots, return_inverse=True)
    i, j, k = np.divide(np.unravel_index(used, shape), 2)
    points = np.column_stack([SIZE * i, SIZE * j, np.interp(k, range(len(LEVELS)), LEVELS)])
    return pv.UnstructuredGrid({pv.CellType.QUADRATIC_TETRA: cells.reshape(-1, 10)}, points)


def write_runs(grid, folder):
    """One mode that resonates near 88 rpm, over a static part. Returns the study."""
    random = np.random.default_rng(0)
    mode, static = (
        np.sin(grid.points @ random.normal(0, 0.004, (3, 6)) + random.uniform(0, 6, 6))
        for _ in range(2)
    )
    cases = {}
    for speed, fill in product(SPEEDS, FILLS):
        ratio = speed / (92 - 0.06 * fill)
        stress = 3 * static + 3 * mode / (1 - ratio**2 + 0.2j * ratio)
        grid["real"], grid["imag"] = stress.real.astype("f4"), stress.imag.astype("f4")
        file = f"run{len(cases)}.vtu"
        # LZ4 is read about as quickly as the default zlib, and written much more quickly.
        grid.save(folder / file, compression="lz4")
        at = {"rpm": speed, "fill": fill}
        cases[file[:-4]] = {"file": file, "stress": ["real", "imag"], "at": at}
    variables = {
        "rpm": {"distribution": "normal", "mean": 86.1, "std": 1.1},
        "fill": {"distribution": "uniform", "lower": 0, "upper": 100},
    }
    study = {
        "model": {"file": "run0.vtu", "length_unit": "mm", "stress_unit": "MPa"},
        "cases": cases,
        "vibration": {"variables": variables},
        "crack": {"depth_mm": 0.5, "half_length_mm": 1.0, "threshold_mpa_sqrt_mm": 63},
    }
    (folder / "study.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
    return folder / "study.toml"


def main(nodes):
    with TemporaryDirectory() as name:
        folder, grid = Path(name), panel(nodes)
        study = write_runs(grid, folder)
        print(f"{grid.n_points:,} nodes, {grid.n_cells:,} tet10, {len(SPEEDS) * len(FILLS)} runs")

        start = perf_counter()
        for file in folder.glob("*.vtu"):
            pv.read(file)
        reading = perf_counter() - start

        command = ["run", str(study), "--out", str(folder / "out"), "--no-report"]
        start = perf_counter()
        subprocess.run([sys.executable, "-m", "weldtoe", *command], check=True, capture_output=True)
        running = perf_counter() - start
        pof = pd.read_csv(folder / "out" / "hotspots.csv")["crack_pof"]
    print(f"{len(pof):,} hot spots, {pof.count():,} with a crack PoF")
    print(f"PyVista reads the files in {reading:.1f} s; weldtoe runs in {running:.1f} s")
    print(f"ratio {running / reading:.2f} (target: at most {TARGET})")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else NODES)
