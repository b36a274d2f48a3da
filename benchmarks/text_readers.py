"""The FRD and SIF readers on large files: python -m benchmarks.text_readers

The count of Python calls shows that no work is done for each line. The peer is the least that a
reader in plain Python does: split each line, and turn its last field into a number.
"""

import cProfile
import pstats
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import best_of
from tests.adapters.sample import LINEAR_SHELLS, make_sample
from tests.adapters.writers.sesam import write_sif
from weldtoe.adapters import open_model
from weldtoe.demo import unpack

SIF_COPIES = 5000


def large_sif(folder):
    sample = make_sample(LINEAR_SHELLS)
    elements = [
        replace(each, id=each.id + 1000 * copy, node_ids=each.node_ids + 10_000 * copy)
        for copy in range(SIF_COPIES)
        for each in sample.elements
    ]
    return write_sif(folder, replace(sample, elements=elements)).source


def ours(path):
    model = open_model(path, length_unit="mm", stress_unit="MPa")
    return [model.read(step=step + 1) for step in range(len(model.steps))]


def plain_python(path):
    count = 0
    with path.open() as file:
        for count, line in enumerate(file, 1):  # noqa: B007
            with suppress(ValueError, IndexError):
                float(line.split()[-1])
    return count


def main():
    with TemporaryDirectory() as name:
        frd = unpack(name).with_name("hold.frd")
        frd.with_suffix(".inp").unlink()
        for path in (frd, large_sif(Path(name))):
            own, (peer, lines) = best_of(3, ours, path)[0], best_of(3, plain_python, path)
            profile = cProfile.Profile()
            profile.runcall(ours, path)
            print(
                f"{path.name}: {lines:,} lines, {pstats.Stats(profile).total_calls:,} calls, "
                f"{path.stat().st_size / own / 1e6:.0f} MB/s; {own:.2f} s against {peer:.2f} s"
            )


if __name__ == "__main__":
    main()
