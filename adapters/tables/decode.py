"""Text files in the encodings that editors and spreadsheets save."""

import codecs
import locale
import re
from os import PathLike
from pathlib import Path

from weldtoe.adapters.errors import InputError

MOST_BYTES = 4 * 2**30

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The standard cores of the Chinese and Korean pages: their extensions decode almost any bytes.
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gb2312", "euc_kr", "big5"]
_SAVE_AGAIN = "Save it again as UTF-8 text"


def read_text(path: str | PathLike[str]) -> str:
    """The text of a file, with no byte-order mark and with ``\\n`` for every line end."""
    return decode(read_bytes(path), path)


def read_bytes(path: str | PathLike[str]) -> bytes:
    """The content of a file, or an `InputError` that says why it cannot be had."""
    file = Path(path)
    try:
        if not file.is_file():
            cause = "this is not a file" if file.exists() else "there is no such file"
            raise InputError(cause, path, remedy="Check the path")
        if file.stat().st_size > MOST_BYTES:
            raise InputError(
                f"the file is larger than the limit of {MOST_BYTES >> 30} GiB",
                path,
                remedy="Keep only the part that is to be assessed",
            )
        return file.read_bytes()
    except OSError as error:
        raise InputError(
            f"the file cannot be read ({error.strerror})",
            path,
            remedy="Check its permissions, and close it in other programs",
        ) from error


def decode(content: bytes, path: str | PathLike[str]) -> str:
    """`read_text` for content that is in memory."""
    encoding = _marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"the {encoding.upper()} text is damaged or cut short",
                path,
                f"byte {error.start}",
                _SAVE_AGAIN,
            ) from error
        text = content.decode(_code_page(content), errors="replace")
    if "\0" in text:
        raise InputError("this is not a text file", path, remedy=_SAVE_AGAIN)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").removesuffix("\x1a")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of every digit and Latin letter.
    even, odd = content[0:4096:2], content[1:4096:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def _code_page(content: bytes) -> str:
    """The likeliest Windows code page. Digits and separators are the same in all of them."""
    # Latin text has accents here and there; other scripts have whole words outside ASCII.
    words = re.findall(rb"[\x80-\xff][\x40-\xff]*[\x80-\xff]{3}[\x40-\xff]*", content[:20_000])
    own = locale.getencoding()
    if own.startswith("cp") and own not in ("cp1252", "cp65001"):
        return own
    if words:
        from charset_normalizer import from_bytes

        if match := from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS).best():
            return match.encoding
    return "cp1252"
