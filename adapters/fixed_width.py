"""Numbers in fixed columns, parsed as arrays of bytes. Bad text raises ValueError."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

_ZERO, _SPACE, _PLUS, _MINUS, _POINT, _EXPONENT, _NEWLINE = b"0 +-.e\n"
_LOWER_CASE = 0x20
_POWERS_OF_TEN = np.array([float(10**power) for power in range(128)])
# This many fields at a time stay in the processor's cache.
_CHUNK = 1 << 15


def line_starts(text: np.ndarray) -> np.ndarray:
    """The position of each line in (bytes,) `text`, then the end of its last newline."""
    return np.concatenate([[0], np.flatnonzero(text == _NEWLINE) + 1])


def take_fields(text: np.ndarray, starts: np.ndarray, width: int) -> np.ndarray:
    """(*starts.shape, width) the bytes of `text` from each of `starts` on."""
    if not starts.size:
        return np.empty((*starts.shape, width), dtype=np.uint8)
    if starts.max() + width > len(text):
        raise ValueError("a line is cut short")
    return sliding_window_view(text, width)[starts]


def parse_integers(fields: np.ndarray) -> np.ndarray:
    """(...) the right-aligned, unsigned whole numbers in (..., width) bytes."""
    flat = fields.reshape(-1, fields.shape[-1])
    values = np.empty(len(flat), dtype=np.int64)
    for start in range(0, len(flat), _CHUNK):
        columns = np.ascontiguousarray(flat[start : start + _CHUNK].T)
        digits = columns - np.uint8(_ZERO)
        is_digit = digits < 10
        is_sound = (is_digit | (columns == _SPACE)).all() and is_digit[-1].all()
        if not is_sound or (is_digit[:-1] > is_digit[1:]).any():
            raise ValueError("a whole number is malformed")
        values[start : start + _CHUNK] = _as_number(digits * is_digit)
    return values.reshape(fields.shape[:-1])


def parse_floats(fields: np.ndarray, decimals: int) -> np.ndarray:
    """(...) the numbers in (..., width) bytes.

    Those written like ``-1.23456E+01``, with so many `decimals`, take a fast path.
    """
    flat = fields.reshape(-1, fields.shape[-1])
    values = np.empty(len(flat))
    for start in range(0, len(flat), _CHUNK):
        chunk = flat[start : start + _CHUNK]
        parsed, is_regular = _parse_scientific(np.ascontiguousarray(chunk.T), decimals)
        if not is_regular.all():
            others = chunk[~is_regular].view(f"S{flat.shape[1]}").ravel()
            try:
                with np.errstate(over="ignore"):
                    parsed[~is_regular] = others.astype(float)
            except ValueError:
                raise ValueError("a number is malformed") from None
        values[start : start + _CHUNK] = parsed
    return values.reshape(fields.shape[:-1])


def _parse_scientific(columns: np.ndarray, decimals: int) -> tuple[np.ndarray, np.ndarray]:
    point = len(columns) - decimals - 5
    sign, exponent_sign = columns[point - 2], columns[-3]
    digits = columns[[point - 1, *range(point + 1, point + 1 + decimals), -2, -1]] - np.uint8(_ZERO)
    is_regular = (
        (digits.max(axis=0) < 10)
        & (columns[: point - 2] == _SPACE).all(axis=0)
        & ((sign == _SPACE) | (sign == _MINUS))
        & (columns[point] == _POINT)
        & (columns[-4] | _LOWER_CASE == _EXPONENT)
        & ((exponent_sign == _PLUS) | (exponent_sign == _MINUS))
    )
    exponent = _as_number(digits[-2:])
    exponent = np.where(exponent_sign == _MINUS, -exponent, exponent) - decimals
    # Dividing by an exact power of ten rounds as float() does; multiplying by 0.1 would not.
    scale = _POWERS_OF_TEN.take(np.abs(exponent), mode="clip")
    mantissa = _as_number(digits[:-2])
    values = np.where(exponent < 0, mantissa / scale, mantissa * scale)
    return np.where(sign == _MINUS, -values, values), is_regular


def _as_number(digits: np.ndarray) -> np.ndarray:
    number = digits[0].astype(np.int32 if len(digits) < 10 else np.int64)
    for digit in digits[1:]:
        number *= 10
        number += digit
    return number
