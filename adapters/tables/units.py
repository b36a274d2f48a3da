"""The units that a header may state."""

import math
import re
import unicodedata

_PSI = 6.894757293168e-3
_YEAR = 365.25 * 86400

# Sizes in the first unit of each quantity, which is the project's. Spellings share a key.
_SIZES = {
    "stress": {
        "MPa N/mm2 Nmm-2 MN/m2": 1.0,
        "Pa N/m2": 1e-6,
        "kPa kN/m2": 1e-3,
        "GPa kN/mm2": 1e3,
        "psi": _PSI,
        "ksi": 1e3 * _PSI,
        "kgf/mm2": 9.80665,
        "kgf/cm2": 0.0980665,
    },
    "length": {"mm": 1.0, "cm": 10.0, "m metres meters": 1e3, "in inch": 25.4, "ft feet": 304.8},
    "cycles": {"cycles cycle cyc N": 1.0, "reversals": 0.5},
    "time": {
        "s sec secs second seconds": 1.0,
        "ms": 1e-3,
        "min minutes": 60.0,
        "h hr hrs hour hours": 3600.0,
        "d day days": 86400.0,
        "yr year years": _YEAR,
    },
    "frequency": {"Hz 1/s": 1.0, "kHz": 1e3, "rad/s rad/sec": 0.5 / math.pi, "rpm 1/min": 1 / 60},
    "angle": {"deg degree degrees °": 1.0, "rad radians": 180 / math.pi},
    "speed": {"m/s": 1.0, "kn kt kts knot knots": 1852 / 3600, "km/h": 1 / 3.6},
    "moment": {"kNm": 1.0, "MNm": 1e3, "Nm": 1e-3, "Nmm": 1e-6, "tfm tonne-m": 9.80665},
    "fraction": {"fraction": 1.0, "% percent pct": 0.01, "‰": 1e-3},
}


def _fold(unit: str) -> str:
    return re.sub(r"[\s^*·.]", "", unicodedata.normalize("NFKC", unit.replace("º", "°"))).casefold()


_BY_SPELLING = {
    quantity: {_fold(unit): size for units, size in sizes.items() for unit in units.split()}
    for quantity, sizes in _SIZES.items()
}


def unit_size(unit: str, quantity: str) -> float | None:
    """The size of `unit` in the project's unit of `quantity`, or None if it is none of them."""
    return _BY_SPELLING[quantity].get(_fold(unit))


def is_unit(text: str) -> bool:
    return any(_fold(text) in spellings for spellings in _BY_SPELLING.values())


def known_units(quantity: str) -> list[str]:
    return [units.split()[0] for units in _SIZES[quantity]]
