"""Seeded damage to MED, Exodus and RST files gives a result or an `InputError`."""

from contextlib import suppress

import numpy as np
import pytest

from tests.adapters.sample import make_sample
from tests.adapters.writers.ansys import write_rst
from tests.adapters.writers.exodus import write_exodus
from tests.adapters.writers.med import write_med
from weldtoe.adapters import CellType, InputError, open_model


@pytest.mark.parametrize(
    ("write", "trials"), [(write_med, 60), (write_exodus, 150), (write_rst, 6)]
)
def test_damage(tmp_path, write, trials):
    source = write(tmp_path, make_sample([CellType.QUAD4, CellType.TET10])).source
    content, random = source.read_bytes(), np.random.default_rng(5)
    for trial in range(trials):
        path = source.with_stem(str(trial))
        damaged = np.frombuffer(content, np.uint8).copy()
        damaged[random.integers(len(damaged), size=8)] = random.integers(256, size=8)
        path.write_bytes(damaged.tobytes())
        with suppress(InputError):
            model = open_model(path, length_unit="mm", stress_unit="MPa")
            stress = model.read(step=1)
            assert np.isfinite(stress.top[stress.layout.rows[stress.layout.rows >= 0]]).all()
    for share in (0.01, 0.5, 0.95):
        path = source.with_stem(f"cut {share}")
        path.write_bytes(content[: int(share * len(content))])
        with pytest.raises(InputError, match=r"cut short|no Ansys result"):
            open_model(path, length_unit="mm", stress_unit="MPa").read(step=2)
