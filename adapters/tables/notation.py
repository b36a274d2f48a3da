"""Numbers as people write them: decimal commas, thousands separators, Fortran exponents."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from weldtoe.adapters.tables.cells import matches

BLANK_WORDS = ("", "-", "--", "–", "—", "nan", "na", "n/a", "#n/a", "null", "none")

_GAPS = " '’\u00a0\u2009\u202f"


def _pattern(decimal: str, thousands: str) -> str:
    whole = rf"([0-9]+|[1-9][0-9]{{0,2}}([{thousands}{_GAPS}][0-9]{{3}})+)"
    return rf"^[-+−]?({whole}([{decimal}][0-9]*)?|[{decimal}][0-9]+)([eEdD][-+−]?[0-9]+)?$"


_WITH_MARK = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_EITHER = re.compile("|".join(_WITH_MARK.values()))
# A mark before exactly three digits may part thousands, unless an exponent follows.
_AMBIGUOUS = r"^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}$"


def is_number(text: str) -> bool:
    return _EITHER.match(text) is not None


def is_blank(texts: pa.Array) -> np.ndarray:
    words = pa.array(BLANK_WORDS, texts.type)
    return pc.is_in(pc.utf8_lower(texts), words).to_numpy(zero_copy_only=False)


def is_ambiguous(texts: pa.Array) -> np.ndarray:
    """True for the likes of 1.234 and 1,234, whose value depends on the decimal mark."""
    return matches(texts, _AMBIGUOUS)


def decimal_marks(texts: pa.Array) -> set[str]:
    """The decimal marks that some cell proves. The earliest cells that prove any decide."""
    step = 10_000
    for start in range(0, len(texts), step):
        block = texts.slice(start, step)
        block = block.filter(matches(block, "[.,]") & ~is_ambiguous(block))
        # In 1.234E+05 the mark is a decimal one.
        block = pc.replace_substring_regex(block, "[eEdD][-+−]?[0-9]+$", "0")
        if marks := {mark for mark, form in _WITH_MARK.items() if matches(block, form).any()}:
            return marks
    return set()


def parse(texts: pa.Array, mark: str) -> np.ndarray:
    """The cells' values with the given decimal mark; NaN for what is no finite number."""
    try:
        if mark == ",":
            raise pa.ArrowInvalid
        values = texts.cast(pa.float64())
    except pa.ArrowInvalid:
        thousands = "," if mark == "." else "."
        grouped_with_exponent = matches(texts, rf"[{thousands}].*[eEdD]")
        texts = pc.if_else(matches(texts, _WITH_MARK[mark]) & ~grouped_with_exponent, texts, "nan")
        texts = pc.replace_substring_regex(texts, f"[{thousands}{_GAPS}]", "")
        for written, plain in ((",", "."), ("−", "-"), ("d", "e"), ("D", "e")):
            texts = pc.replace_substring(texts, written, plain)
        values = texts.cast(pa.float64())
    numbers = values.to_numpy()
    return np.where(np.isfinite(numbers), numbers, np.nan)
