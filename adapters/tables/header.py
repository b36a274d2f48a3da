"""A column's heading: its name, its unit and its multiplier."""

import re
import unicodedata
from dataclasses import dataclass

from weldtoe.adapters.tables.units import is_unit, unit_size

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LAST_WORD = re.compile(r"(.+?)(?:[\s_]+in[\s_]+|[\s_,/]+)([^\s_,]+)")
_MULTIPLIERS = (
    (r"(?<![a-z])(in[ _])?(thousands?|1[, ]?000'?s)([ _]of)?(?![a-z])|\bk(ilo)?[ _-]?(?=cyc)", 1e3),
    (r"(?<![a-z])(in[ _])?millions?([ _]of)?(?![a-z])|\bm(ega|io)?[ _-]?(?=cyc)", 1e6),
)
_POWER = re.compile(r"[x×*]? ?(?:(?:10\^|10\*\*|1e\+?)([1-9])|1((?:[, ]?000){1,3}))(?![\d.])", re.I)
_SUPERSCRIPTS = {ord(raised): f"^{digit}" for digit, raised in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
# Symbols that follow a name, as in "Cycles N". That of an amplitude, Sa, is not among them.
_SYMBOLS = {"s", "δs", "σ", "δσ", "n", "nf", "t", "f", "ω", "hs", "tz", "tp"}
_NO_UNIT = {"", "-", "–", "1", "#"}


def fold(name: str) -> str:
    """A name without its case, spaces and underscores. Numbers keep their signs and stay apart."""
    name = unicodedata.normalize("NFKC", name).casefold().strip()
    name = re.sub(r"(?<=\d)[\s_]+(?=\d)", "|", name)
    return re.sub(r"[\s_\u200b]|[-.](?!\d)|[?:]$", "", name)


@dataclass(frozen=True)
class Header:
    """The heading of a column.

    Attributes:
        text: as written, such as ``"Life (thousands of cycles)"``.
        name: without brackets and multiplier: ``"Life"``.
        unit: what the brackets hold beside the multiplier: ``"cycles"``; or None.
        multiplier: 1000 here.
    """

    text: str
    name: str
    unit: str | None
    multiplier: float

    @classmethod
    def parse(cls, text: str) -> "Header":
        text = " ".join(text.split())
        rest = unicodedata.normalize("NFKC", text.translate(_SUPERSCRIPTS))
        multiplier = 1.0
        for pattern, size in _MULTIPLIERS:
            rest, count = re.subn(pattern, "", rest, count=1, flags=re.I)
            multiplier *= size**count
        units = []
        for inside in map(str.strip, _BRACKETS.findall(rest)):
            if power := _POWER.match(inside):
                multiplier *= 10.0 ** (int(power[1]) if power[1] else power[2].count("0"))
                inside = inside[power.end() :]
            units.append(inside.strip().removeprefix("in "))
        units = [unit for unit in units if unit not in _NO_UNIT]
        if len(units) > 1:
            units = [unit for unit in units if unit.casefold() not in _SYMBOLS] or units[-1:]
        name = " ".join(_BRACKETS.sub(" ", rest).split()).strip(" _,")
        return cls(text, name or (units[0] if units else text), " ".join(units) or None, multiplier)

    def closeness(self, name: str) -> int:
        """How well `name` fits: from 4, letter for letter, to 0, not at all."""
        if name == self.text:
            return 4
        if (folded := fold(name)) == fold(self.text):
            return 3
        if folded == fold(self.name):
            return 2
        return int(folded == fold(self.stem))

    @property
    def stem(self) -> str:
        """The name without a unit or symbol at its end, as in ``time_s`` or ``Cycles N``."""
        parts = _LAST_WORD.fullmatch(self.name)
        if parts and (is_unit(parts[2]) or parts[2].casefold() in _SYMBOLS):
            return parts[1]
        return self.name

    def stated_unit(self, quantity: str) -> str | None:
        """The unit in brackets, or else a unit of `quantity` that ends the name."""
        unit = self.unit
        if unit and (unit_size(unit, quantity) or not _is_symbol_of(unit, quantity)):
            return unit
        words = re.sub(r"(?i)rad_(per_)?s$", "rad/s", self.name)
        last = parts[2] if (parts := _LAST_WORD.fullmatch(words)) else words
        # A name of one letter, such as h or d, is a symbol and no unit.
        return last if (parts or len(last) > 2) and unit_size(last, quantity) else None


def _is_symbol_of(text: str, quantity: str) -> bool:
    """Whether brackets hold a symbol, as in "Stress range (S)". N beside a stress is a force."""
    return text.casefold() in _SYMBOLS - {"n", "t"} and (text != "s" or quantity == "stress")
