"""The one error for bad input."""

from collections.abc import Iterable
from difflib import get_close_matches
from os import PathLike

_MOST_NAMES_LISTED = 30


class InputError(ValueError):
    """Input that cannot be used. Reads as ``file: place: cause. Remedy.``"""

    def __init__(
        self,
        cause: str,
        file: str | PathLike[str] | None = None,
        place: str | None = None,
        remedy: str | None = None,
    ) -> None:
        # All four go to the base class so that the error survives the trip from a worker.
        super().__init__(cause, file, place, remedy)
        self.cause = cause
        self.file = file
        self.place = place
        self.remedy = remedy

    def __str__(self) -> str:
        where = "".join(f"{part}: " for part in (self.file, self.place) if part)
        sentences = (text for text in (self.cause, self.remedy) if text)
        return where + " ".join(s if s.endswith((".", "?")) else f"{s}." for s in sentences)


def suggest(name: str, known: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest one, and those that exist."""
    names = list(known)
    if not names:
        return "There are none"
    by_folded = {candidate.casefold(): candidate for candidate in names}
    nearest = get_close_matches(name.casefold(), by_folded, n=1)
    hint = f"Did you mean '{by_folded[nearest[0]]}'? " if nearest else ""
    listed = ", ".join(names[:_MOST_NAMES_LISTED])
    more = len(names) - _MOST_NAMES_LISTED
    return f"{hint}Choose from: {listed}" + (f" and {more} more" if more > 0 else "")
