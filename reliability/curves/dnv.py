"""The S-N curves of DNV-RP-C203 and DNV-CG-0129."""

from collections.abc import Mapping

from weldtoe.reliability.curves.curve import SNCurve

C203_EDITIONS = ("2005-2012", "2014-2021", "2024")

# m1, log a1 in air and with cathodic protection, log a2, k; then log a and k in free corrosion.
_C203_2014 = {
    "B1": (4, 15.117, 14.917, 17.146, 0.00, 12.436, 0.00),
    "B2": (4, 14.885, 14.685, 16.856, 0.00, 12.262, 0.00),
    "C": (3, 12.592, 12.192, 16.320, 0.05, 12.115, 0.15),
    "C1": (3, 12.449, 12.049, 16.081, 0.10, 11.972, 0.15),
    "C2": (3, 12.301, 11.901, 15.835, 0.15, 11.824, 0.15),
    "D": (3, 12.164, 11.764, 15.606, 0.20, 11.687, 0.20),
    "E": (3, 12.010, 11.610, 15.350, 0.20, 11.533, 0.20),
    "F": (3, 11.855, 11.455, 15.091, 0.25, 11.378, 0.25),
    "F1": (3, 11.699, 11.299, 14.832, 0.25, 11.222, 0.25),
    "F3": (3, 11.546, 11.146, 14.576, 0.25, 11.068, 0.25),
    "G": (3, 11.398, 10.998, 14.330, 0.25, 10.921, 0.25),
    "W1": (3, 11.261, 10.861, 14.101, 0.25, 10.784, 0.25),
    "W2": (3, 11.107, 10.707, 13.845, 0.25, 10.630, 0.25),
    "W3": (3, 10.970, 10.570, 13.617, 0.25, 10.493, 0.25),
}
_C203: dict[str, Mapping[str, tuple[float, ...]]] = {
    "2005-2012": _C203_2014
    | {
        "C": (3, 12.592, 12.192, 16.320, 0.15, 12.115, 0.15),
        "C1": (3, 12.449, 12.049, 16.081, 0.15, 11.972, 0.15),
    },
    "2014-2021": _C203_2014,
    "2024": _C203_2014
    | {
        "B1": (4, 15.117, 14.977, 17.222, 0.00, 12.436, 0.00),
        "B2": (4, 14.885, 14.745, 16.931, 0.00, 12.262, 0.00),
        "C": (3.5, 13.640, 13.431, 16.615, 0.05, 12.115, 0.15),
        "C1": (3.5, 13.473, 13.264, 16.377, 0.10, 11.972, 0.15),
        "C2": (3.5, 13.301, 13.091, 16.130, 0.15, 11.824, 0.15),
    },
}
C203_CURVES = tuple(_C203_2014)

# m1, log K1, the knee in cycles, and k. The second slope is m1 + 2.
_CG0129 = {
    "B1": (4, 15.118, 5e6, 0.0),
    "B": (4, 15.005, 5e6, 0.0),
    "B2": (4, 14.886, 5e6, 0.0),
    "C": (3.5, 13.640, 5e6, 0.05),
    "C1": (3.5, 13.473, 5e6, 0.10),
    "C2": (3.5, 13.301, 5e6, 0.15),
    "D": (3, 12.164, 1e7, 0.20),
    "E": (3, 12.010, 1e7, 0.20),
    "F": (3, 11.855, 1e7, 0.25),
}
CG0129_CURVES = tuple(_CG0129)


def c203_curve(curve: str, edition: str, environment: str) -> SNCurve:
    """A curve of one of `C203_EDITIONS`, in "air", "cp" or "free-corrosion"."""
    slope, air, protected, second, exponent, free, free_exponent = _C203[edition][curve]
    name = f"DNV-RP-C203:{edition} {curve} {environment}"
    if environment == "free-corrosion":
        return SNCurve(
            name, (3,), free, (), 0.0, "DNV-RP-C203", edition, thickness_exponent=free_exponent
        )
    first = air if environment == "air" else protected
    # The pieces change where they cross, so that the rounded intercepts leave no step.
    knee = 10 ** ((second - first) / (5 - slope))
    disputed = edition == "2024" and environment == "air" and curve in ("B1", "B2")
    return SNCurve(
        name,
        (slope, 5),
        first,
        (knee,),
        standard="DNV-RP-C203",
        edition=edition,
        thickness_exponent=exponent,
        unconfirmed=("sources differ on log a2; the value that is continuous at the knee is used",)
        * disputed,
    )


def cg0129_curve(curve: str) -> SNCurve:
    """A curve for air or for seawater with cathodic protection."""
    slope, intercept, knee, exponent = _CG0129[curve]
    return SNCurve.from_knee_cycles(
        f"DNV-CG-0129 {curve}",
        (slope, slope + 2),
        intercept,
        (knee,),
        standard="DNV-CG-0129",
        edition="not stated",
        thickness_exponent=exponent,
        unconfirmed=(
            "the constants rest on one public implementation that states no edition, "
            "and the thickness rule is that of DNV-RP-C203",
        ),
    )
