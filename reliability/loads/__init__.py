"""Long-term stress ranges: counted, spectral, or from a histogram or a distribution."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from weldtoe.reliability.loads.counted import CountedRanges
    from weldtoe.reliability.loads.distributions import distributed_ranges
    from weldtoe.reliability.loads.estimators import spectrum_ranges
    from weldtoe.reliability.loads.exceedance import ExceedanceCurve
    from weldtoe.reliability.loads.rainflow import count_rainflow
    from weldtoe.reliability.loads.statistics import equivalent_range, range_exceeded
    from weldtoe.reliability.loads.waves import wave_spectrum
    from weldtoe.reliability.loads.weibull import WeibullRanges

__all__ = [
    "CountedRanges",
    "ExceedanceCurve",
    "WeibullRanges",
    "count_rainflow",
    "distributed_ranges",
    "equivalent_range",
    "range_exceeded",
    "spectrum_ranges",
    "wave_spectrum",
]

_MODULES = {
    "CountedRanges": "counted",
    "ExceedanceCurve": "exceedance",
    "WeibullRanges": "weibull",
    "count_rainflow": "rainflow",
    "distributed_ranges": "distributions",
    "equivalent_range": "statistics",
    "range_exceeded": "statistics",
    "spectrum_ranges": "estimators",
    "wave_spectrum": "waves",
}


def __getattr__(name: str) -> Any:
    # Lazy, so that a Weibull loading does not load numba.
    if name in _MODULES:
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
    raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
