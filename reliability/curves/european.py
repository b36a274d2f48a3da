"""FAT classes, and the S-N curves of the IIW, Eurocode 3 and BS 7608."""

from dataclasses import replace
from math import log10

from weldtoe.reliability.curves.curve import FAT_CYCLES, SNCurve

# log10 C0 of the mean curve, m, and the standard deviation of log10 N.
_BS7608 = {
    "B": (15.3697, 4, 0.1821),
    "C": (14.0342, 3.5, 0.2041),
    "D": (12.6007, 3, 0.2095),
    "E": (12.5169, 3, 0.2509),
    "F": (12.2370, 3, 0.2183),
    "F2": (12.0900, 3, 0.2279),
    "G": (11.7525, 3, 0.1793),
    "W": (11.5662, 3, 0.1846),
    "S": (23.3284, 8, 0.5045),
    "T": (12.6606, 3, 0.2484),
}
BS7608_CURVES = tuple(_BS7608)

# The knee in cycles, the reference thickness, its exponent, and the divisor in free corrosion.
_BS7608_RULES = {"1993": (1e7, 16.0, 0.25, 2), "2014": (5e7, 25.0, 0.2, 3)}
BS7608_EDITIONS = tuple(_BS7608_RULES)


def fat_curve(fat: float) -> SNCurve:
    """m = 3 and 5, the knee at 1e7 cycles, and a thickness exponent of 0.2 above 25 mm."""
    return SNCurve.from_knee_cycles(
        f"FAT{fat:g}", (3, 5), log10(FAT_CYCLES * fat**3), (1e7,), thickness_exponent=0.2
    )


def iiw_curve(fat: float) -> SNCurve:
    """The IIW's curve for variable amplitude, with its largest thickness exponent."""
    return replace(
        fat_curve(fat),
        name=f"IIW FAT{fat:g}",
        standard="IIW",
        edition="IIW-1823-07",
        thickness_exponent=0.3,
        unconfirmed=(
            "the thickness exponent 0.3 is that of cruciform joints, "
            "and a Miner sum below 1 is left to the DFF",
        ),
    )


def eurocode_curve(category: float) -> SNCurve:
    """m = 3 to 5e6 cycles, then 5 to the cut-off at 1e8. No partial factor is included."""
    return SNCurve.from_knee_cycles(
        f"EN1993-1-9:2005 {category:g}",
        (3, 5),
        log10(FAT_CYCLES * category**3),
        (5e6,),
        1e8,
        standard="EN 1993-1-9",
        edition="2005",
        thickness_exponent=0.2,
        unconfirmed=("the scatter and the thickness rule are those of the FAT classes",),
    )


def bs7608_curve(curve: str, edition: str, environment: str) -> SNCurve:
    """The design curve, two standard deviations below the mean, in "air" or "free-corrosion"."""
    mean, slope, log_sd = _BS7608[curve]
    knee, thickness, exponent, divisor = _BS7608_RULES[edition]
    in_air = environment == "air"
    return SNCurve.from_knee_cycles(
        f"BS7608:{edition} {curve} {environment}",
        (slope, slope + 2) if in_air else (slope,),
        mean - 2 * log_sd - (0 if in_air else log10(divisor)),
        (knee,) if in_air else (),
        standard="BS 7608",
        edition=edition,
        reference_thickness=thickness,
        thickness_exponent=exponent,
        log_sd=log_sd,
        mean_offset=2 * log_sd,
        unconfirmed=("the edition's knee, thickness and corrosion rules rest on one source",),
    )
