"""The Weibull example and the exercise of Hlaing, Morato and Rigo's lecture on fatigue."""

from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fatigue.single_weld import WeibullWeld
from weldtoe.reliability.fatigue.uncertainty import Factor, Uncertainty
from weldtoe.verification.comparison import Comparison, PublishedTable

_CURVE = SNCurve("the lecture's", (3,), 12.164)
_SCALE = 9.0
_CYCLES = 8.5e7
_POF_BY_COV = {0.10: 0.0015285, 0.15: 0.0036164, 0.20: 0.0076068, 0.25: 0.013955, 0.30: 0.022744}


def tables() -> list[PublishedTable]:
    """The damage, and the PoF as the uncertainty of the Weibull scale grows."""
    example, exercise = (WeibullWeld(_CURVE, _SCALE, shape) for shape in (0.8, 0.9))
    damages = [
        Comparison("shape 0.8", 0.7, example.damage(_CYCLES), 0.05),
        Comparison("shape 0.8, not printed", 0.7045, example.damage(_CYCLES), 5e-5),
        Comparison("shape 0.9, not printed", 0.39335, exercise.damage(_CYCLES), 5e-6),
    ]
    pofs = []
    for cov, expected in _POF_BY_COV.items():
        ours = exercise.assess(Uncertainty(Factor("normal", cov), miner_cov=0.3), _CYCLES).pof[0]
        pofs.append(Comparison(f"CoV {cov:.2f}", expected, float(ours), 1e-3 * expected))
    return [
        PublishedTable(
            "Hlaing, Morato and Rigo, lecture: Weibull damage",
            "m = 3, log K = 12.164, scale 9 MPa and 8.5e7 cycles. The lecture prints one digit; "
            "the longer values are its formula, evaluated independently.",
            damages,
        ),
        PublishedTable(
            "Hlaing, Morato and Rigo, lecture: the exercise's PoF",
            "The lecture prints no answer, so the listed values come from independent quadrature. "
            'Its "cov = 0.2" of log K is read as a standard deviation.',
            pofs,
        ),
    ]
