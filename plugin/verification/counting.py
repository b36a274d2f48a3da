"""The rainflow example of ASTM E1049."""

from weldtoe.reliability.loads.rainflow import count_rainflow
from weldtoe.verification.comparison import Comparison, PublishedTable

_SERIES = (-2, 1, -3, 5, -1, 3, -4, 4, -2)
_CYCLES_BY_RANGE = {1: 0, 2: 0, 3: 0.5, 4: 1.5, 5: 0, 6: 0.5, 7: 0, 8: 1, 9: 0.5}


def tables() -> list[PublishedTable]:
    """The cycles of each range."""
    ours = count_rainflow(_SERIES)
    return [
        PublishedTable(
            "ASTM E1049: rainflow cycles of the example",
            "The series is −2, 1, −3, 5, −1, 3, −4, 4, −2. The residue counts as half cycles.",
            [
                Comparison(f"range {size}", count, float(ours.counts[ours.ranges == size].sum()), 0)
                for size, count in _CYCLES_BY_RANGE.items()
            ],
        )
    ]
