"""The cards of a bulk data deck in small, large or free fields, split as arrays of text."""

import re
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from weldtoe.adapters.companions import find_file
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.nastran.bulk import ONE_MODEL, SUPERELEMENTS
from weldtoe.adapters.tables.decode import MOST_BYTES, read_text

_INCLUDE = re.compile(r"\n[ \t]*INCLUDE[ \t,]*(?:'([^']*)'|\"([^\"]*)\"|(\S+))[^\n]*", re.I)
_BEGIN = re.compile(r"\n[ \t]*BEGIN\b([^\n$]*)", re.I)
_END = re.compile(r"\n[ \t]*ENDDATA", re.I)
_MOST_INCLUDES, _DEEPEST_INCLUDE = 10_000, 50
_SMALL, _LARGE, _DATA_COLUMNS = 8, 16, 64
_LARGEST_ID = 2**53


class Cards:
    """The cards between BEGIN BULK and ENDDATA, or all of a file that has neither.

    Attributes:
        files: the deck and the files that it includes.
        counts: the number of cards of each name.
    """

    def __init__(self, path: Path) -> None:
        self.files: list[Path] = []
        self._size = 0
        lines = _with_commas(_bulk_section(self._text(path, ()), path))
        split = pc.split_pattern(lines, ",")
        self._fields = pc.ascii_trim_whitespace(split.flatten())
        offsets = split.offsets.to_numpy().astype(np.int64)
        heads = self._fields.take(offsets[:-1])
        is_large = _mask(pc.match_substring(heads, "*"))
        width = _DATA_COLUMNS // np.where(is_large, _LARGE, _SMALL)

        # The field after a line's last one only marks a continuation, unless more follow it.
        given = np.diff(offsets) - 1
        self._given = np.where(given > width + 1, given, np.minimum(given, width))
        self._first_field = offsets[:-1] + 1
        self._positions = np.append(0, np.cumsum(np.maximum(-(-self._given // width), 1) * width))
        firsts = np.flatnonzero(~_mask(pc.match_substring_regex(heads, r"^([+*]|$)")))
        self._bounds = self._positions[np.append(firsts, len(heads))]
        names = pc.ascii_rtrim(heads.take(firsts), "* ").dictionary_encode()
        self._codes = names.indices.to_numpy()
        self._names = names.dictionary.to_pylist()
        self.counts = dict(zip(self._names, np.bincount(self._codes).tolist(), strict=True))
        if any(name.startswith("=") for name in self._names):
            cause = "cards that are replicated with = are not read"
            raise InputError(cause, path, remedy="Write the deck out with every card in full")

    def numbers(self, name: str, positions: list[int], blank: float = np.nan) -> np.ndarray:
        """(cards, positions) the data fields of the cards of that name, counted from 0."""
        cards = np.flatnonzero(self._codes == [*self._names, name].index(name))
        wanted = (self._bounds[cards, None] + positions).ravel()
        is_inside = wanted < np.repeat(self._bounds[cards + 1], len(positions))
        lines = (np.searchsorted(self._positions, wanted, side="right") - 1) * is_inside
        local = wanted - self._positions[lines]
        is_given = is_inside & (local < self._given[lines])
        text = self._fields.take((self._first_field[lines] + local)[is_given])
        is_filled = _mask(pc.not_equal(text, ""))
        values = np.full(len(wanted), blank)
        values[np.flatnonzero(is_given)[is_filled]] = self._parse(name, text.filter(is_filled))
        return values.reshape(len(cards), len(positions))

    def integers(self, name: str, positions: list[int], blank: int = 0) -> np.ndarray:
        """As `numbers`, for whole ones."""
        values = self.numbers(name, positions, float(blank))
        is_whole = (np.abs(values) < _LARGEST_ID) & (values == np.rint(values))
        if not is_whole.all():
            raise self._error(name, f"{values[~is_whole][0]:g} is not a whole number")
        return values.astype(np.int64)

    def _parse(self, name: str, text: pa.Array) -> np.ndarray:
        try:
            return pc.cast(text, pa.float64()).to_numpy()
        except pa.ArrowInvalid:
            # 1.5-3 and 1.5D-3 both mean 1.5E-3.
            text = pc.replace_substring(text, "D", "E")
            text = pc.replace_substring_regex(text, r"([0-9.])([+-])", r"\1E\2")
        try:
            return pc.cast(text, pa.float64()).to_numpy()
        except pa.ArrowInvalid as error:
            field = re.search(r"'.*'", str(error))
            raise self._error(name, f"{field[0] if field else 'a field'} is not a number") from None

    def _error(self, name: str, cause: str) -> InputError:
        remedy = "Check that its fields lie in columns of 8 or 16, or between commas"
        return InputError(cause, self.files[0], f"a {name} card", remedy)

    def _text(self, path: Path, parents: tuple[Path, ...]) -> str:
        self.files.append(path)
        text, parents = "\n" + read_text(path), (*parents, path.resolve())
        self._size += len(text)

        def included(match: re.Match[str]) -> str:
            lines = (match[1] or match[2] or match[3] or "").replace("\\", "/").split("\n")
            name = "".join(line.strip() for line in lines)
            # A deck from another machine may give a whole path; the file then lies beside it.
            places = (
                self.files[0].parent / name,
                path.parent / name,
                path.parent / Path(name).name,
            )
            found = next(filter(None, map(find_file, places)), None)
            if found is None:
                raise InputError(f"{name} is missing", path, "INCLUDE", "Put it beside the deck")
            is_absurd = len(self.files) > _MOST_INCLUDES or self._size > MOST_BYTES
            if is_absurd or found.resolve() in parents or len(parents) > _DEEPEST_INCLUDE:
                cause = f"{name} is included without end"
                raise InputError(cause, path, "INCLUDE", "Remove the repeated INCLUDE")
            return self._text(found, parents)

        return _INCLUDE.sub(included, text)


def _bulk_section(text: str, path: Path) -> str:
    begins = list(_BEGIN.finditer(text))
    if any(begin[1].strip().upper() != "BULK" for begin in begins):
        raise InputError(SUPERELEMENTS, path, "BEGIN", ONE_MODEL)
    start = begins[0].end() if begins else 0
    end = _END.search(text, start)
    if begins and not end:
        raise InputError("the deck has no ENDDATA", path, remedy="Check that it is complete")
    return text[start : end.start() if end else None].expandtabs(_SMALL)


def _with_commas(text: str) -> pa.Array:
    """The lines that hold data, in capitals, without comments, and all in free fields."""
    lines = pc.split_pattern(pa.array([text], pa.large_string()), "\n").flatten()
    lines = pc.list_element(pc.split_pattern(lines, "$", max_splits=1), 0)
    lines = pc.ascii_upper(lines.filter(pc.not_equal(pc.ascii_trim_whitespace(lines), "")))
    heads = pc.utf8_slice_codeunits(lines, 0, _SMALL)
    is_fixed, is_large = (
        ~_mask(pc.match_substring(lines, ",")),
        _mask(pc.match_substring(heads, "*")),
    )
    for width, chosen in ((_SMALL, is_fixed & ~is_large), (_LARGE, is_fixed & is_large)):
        fixed, starts = lines.filter(chosen), range(_SMALL, _SMALL + _DATA_COLUMNS, width)
        fields = [pc.utf8_slice_codeunits(fixed, start, start + width) for start in starts]
        comma = pa.scalar(",", pa.large_string())
        joined = pc.binary_join_element_wise(heads.filter(chosen), *fields, comma)
        lines = pc.replace_with_mask(lines, pa.array(chosen), joined)
    return lines


def _mask(array: pa.Array) -> np.ndarray:
    return array.to_numpy(zero_copy_only=False)
