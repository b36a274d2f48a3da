"""S-N curves by name."""

import re
from collections.abc import Sequence
from dataclasses import replace

from weldtoe.reliability.curves import dnv, european
from weldtoe.reliability.curves.curve import SNCurve

_FORMS = (
    "Choose from: FAT90 (any class), IIW FAT90, EC3 90, "
    f"DNV-RP-C203:2016 D air ({', '.join(dnv.C203_CURVES)}; air, cp or free-corrosion), "
    f"DNV-CG-0129 D ({', '.join(dnv.CG0129_CURVES)}), "
    f"BS7608:2014 D ({', '.join(european.BS7608_CURVES)})"
)
_BY_CLASS = {
    "FAT": european.fat_curve,
    "IIW(?:FAT)?": european.iiw_curve,
    "(?:EC3|EUROCODE3|EN199319)(?:2005)?(?:FAT|DC|CATEGORY)?": european.eurocode_curve,
}
_ENVIRONMENTS = {
    "free-corrosion": "(?:SEAWATER)?FREE(?:CORROSION)?",
    "cp": "(?:SEAWATER)?(?:WITH)?(?:CP|CATHODIC(?:PROTECTION)?)",
    "air": "(?:IN)?AIR",
}
_CLASS_LIMITS = (5, 1000)


def sn_curve(name: str) -> SNCurve:
    """The curve called "FAT90", "DNV-RP-C203:2016 D cp", "BS7608:2014 F2" and so on.

    Case and separators do not matter. The environment is air unless named. The edition may be
    left out where all editions agree.
    """
    decimal = re.sub(r"(?<=\d),(?=\d)", ".", name.upper())
    text = re.sub(r"[^A-Z0-9.]|(?<!\d)\.|\.(?!\d)", "", decimal)
    for prefix, build in _BY_CLASS.items():
        if found := re.fullmatch(prefix + r"(\d+(?:\.\d+)?)", text):
            if not _CLASS_LIMITS[0] <= float(found[1]) <= _CLASS_LIMITS[1]:
                raise ValueError(f"'{name}': a class lies between 5 and 1000 MPa")
            return build(float(found[1]))
    if found := re.fullmatch("(?:DNV(?:GL)?)?(?:RP)?C203(.*)", text):
        return _c203(name, *_split(found[1]))
    if found := re.fullmatch("(?:DNV(?:GL)?)?CG0?129(.*)", text):
        curve, year, environment = _split(found[1])
        if year:
            raise ValueError(f"'{name}': DNV-CG-0129's curves are not held by edition. Omit it")
        _choose(name, "environment", environment, ("air", "cp"))
        return dnv.cg0129_curve(_choose(name, "curve", curve, dnv.CG0129_CURVES))
    if found := re.fullmatch("BS7608(.*)", text):
        curve, year, environment = _split(found[1])
        return european.bs7608_curve(
            _choose(name, "curve", curve, european.BS7608_CURVES),
            _choose(name, "edition", year, european.BS7608_EDITIONS),
            _choose(name, "environment", environment, ("air", "free-corrosion")),
        )
    if re.fullmatch(r"(?:DNV(?:GL)?)?[A-Z]\d?", _split(text)[0]):
        raise ValueError(f"'{name}' names different curves in different standards. {_FORMS}")
    raise ValueError(f"unknown S-N curve '{name}'. {_FORMS}")


def _split(text: str) -> tuple[str, str, str]:
    """The curve's letter, the year of the edition, and the environment."""
    years = re.search(r"(?:2005(?=2012)|2014(?=2021))?((?:19|20)\d\d)", text)
    year = years[0][:4] if years else ""
    text = text.replace(years[0], "", 1) if years else text
    for environment, pattern in _ENVIRONMENTS.items():
        rest, count = re.subn(pattern, "", text, count=1)
        if count:
            return rest, year, environment
    return text, year, "air"


def _choose(name: str, what: str, given: str, known: Sequence[str]) -> str:
    if given not in known:
        fault = f"has no {what} {given}" if given else f"needs its {what}"
        raise ValueError(f"'{name}': that standard {fault}. Choose from: {', '.join(known)}")
    return given


def _c203(name: str, curve: str, year: str, environment: str) -> SNCurve:
    _choose(name, "curve", curve, dnv.C203_CURVES)
    editions = [e for e in dnv.C203_EDITIONS if e[:4] <= year <= e[-4:]]
    if not year:
        all_editions = [dnv.c203_curve(curve, e, environment) for e in dnv.C203_EDITIONS]
        if len({(each.pieces, each.thickness_exponent) for each in all_editions}) == 1:
            common = f"DNV-RP-C203 {curve} {environment}"
            return replace(all_editions[0], name=common, edition="2005-2024")
    edition = _choose(name, "edition", editions[0] if editions else year, dnv.C203_EDITIONS)
    found = dnv.c203_curve(curve, edition, environment)
    if "2016" < year <= "2021":
        return replace(found, unconfirmed=(f"the {year} edition is taken to equal that of 2016",))
    return found
