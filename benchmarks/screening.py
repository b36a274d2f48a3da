"""A whole run on a hull, beside PyVista, and how it scales: python -m benchmarks.screening

`weldtoe run --no-report` is timed from start to files written, with an empty cache. PyVista's time
is that of reading and saving alone, without starting Python.
"""

import json
import shutil
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import pyvista as pv
import tomli_w

from benchmarks.hull import hull_study, stiffened_hull, write_hull
from benchmarks.timing import best_of, measure

CELLS, REPEATS = 1_000_000, 3


def read_and_save(folder):
    return best_of(1, lambda: pv.read(folder / "hull.vtu").save(folder / "copy.vtu"))[0]


def write_cases(folder, cells, count):
    """One file with so many cases, each a block of a histogram."""
    folder.mkdir()
    stiffened_hull(cells, cases=count).save(folder / "hull.vtu", compression="lz4")
    study, numbers = hull_study("hull.vtu"), range(1, count + 1)
    study["cases"] = {f"c{n}": {"top": f"top_{n}", "bottom": f"bottom_{n}"} for n in numbers}
    blocks = [{"range": f"c{n}", "cycles": 1e8 / count} for n in numbers]
    study["loading"] = {"kind": "histogram", "blocks": blocks}
    (folder / "study.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
    return folder / "study.toml"


def run(study, *options, fresh=True):
    if fresh:
        shutil.rmtree(study.parent / "out", ignore_errors=True)
    return measure("-m", "weldtoe", "run", study, "--out", study.parent / "out", *options)


def main():
    with TemporaryDirectory() as name, ProcessPoolExecutor(1) as aside:
        root = Path(name)
        study = aside.submit(write_hull, root / "large", CELLS).result()
        pairs = [
            (aside.submit(read_and_save, study.parent).result(), run(study, "--no-report"))
            for _ in range(REPEATS)
        ]
        peer, (seconds, memory) = (min(each) for each in zip(*pairs, strict=True))
        counts = json.loads((study.parent / "out/run.json").read_text("utf-8"))["counts"]
        print(f"{counts['cells']:,} shells, {counts['hot_spots']:,} hot spots")
        print(f"PyVista {peer:.1f} s; weldtoe {seconds:.1f} s and {memory:.1f} GB")
        print(f"ratio {seconds / peer:.1f} (target: at most 4)")
        print(f"again, from the cache: {run(study, '--no-report', fresh=False)[0]:.1f} s")
        whole, size = run(study)[0], (study.parent / "out/report.html").stat().st_size
        print(f"with the maps and the report: {whole:.0f} s; report.html has {size / 1e6:.1f} MB")

        small = run(aside.submit(write_hull, root / "small", CELLS // 10).result(), "--no-report")
        print(f"ten times the elements: {seconds / small[0]:.1f} times the time (at most 12)")
        few, many = (
            run(aside.submit(write_cases, root / str(n), CELLS // 10, n).result(), "--no-report")
            for n in (20, 200)
        )
        print(f"20 and 200 cases on {CELLS // 10:,} shells: {few[0]:.1f} and {many[0]:.1f} s")
        print(
            f"{many[0] / few[0]:.1f} times the time (at most 12); {few[1]:.2f} and {many[1]:.2f} GB"
        )
    quickest = min(measure("-m", "weldtoe", "--help")[0] for _ in range(5))
    print(f"weldtoe --help: {quickest:.2f} s (at most 0.5)")


if __name__ == "__main__":
    main()
