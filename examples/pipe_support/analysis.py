"""The harmonic runs, and the study that turns them into a crack PoF."""

from collections.abc import Sequence
from pathlib import Path

from examples.modelling.calculix import solve
from examples.pipe_support.structure import DAMPING, FULL, ORDER, Resolution, build, deck

FILLS = (0, 25, 50, 75, 100)

_STUDY = """\
[model]
file = "fill{first}.frd"
length_unit = "mm"
stress_unit = "MPa"

# A file for each filling level, on its own mesh, with a step for each frequency.
[[case_series]]
pattern = "fill{{fill}}.frd"
steps_as = "frequency"

[vibration]
damping_ratio = {damping}

# The runs are for an acceleration of 1 m/s². This is the hull's, in m/s².
[[vibration.orders]]
order = {order}
rpm = [80, 85, 90]
moments = [0.49, 0.55, 0.62]

[vibration.variables]
rpm = {{ distribution = "normal", mean = 86.1, std = 1.1 }}
fill = {{ distribution = "uniform", lower = 0, upper = 100 }}

[crack]
depth_mm = 0.5
half_length_mm = 1.0
threshold_mpa_sqrt_mm = 63
target_pof = 0.01

# The mesh is fine only at the ends of the support, where the stress peaks.
[hotspot]
screening = {{ tee = 1.3, edge = 1.3 }}

[[welds.rename]]
name = "support"
near = [0, 0, 1760]
"""


def solve_runs(folder: Path, fills: Sequence[int] = FILLS, resolution: Resolution = FULL) -> Path:
    """Mesh each filling level and solve it at every speed. Returns the path of their study."""
    for fill in fills:
        solve(deck(build(fill, resolution), resolution.modes), folder / f"fill{fill}")
    study = folder / "study.toml"
    study.write_text(_STUDY.format(first=fills[0], damping=DAMPING, order=ORDER), encoding="utf-8")
    return study
