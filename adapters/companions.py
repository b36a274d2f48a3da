"""Finds the files that belong with a result file or a deck."""

from pathlib import Path


def find_file(path: Path) -> Path | None:
    """`path`, or else a file beside it whose name differs only in case."""
    try:
        # Listing the folder gives the true spelling on every file system.
        alike = [p for p in path.parent.iterdir() if p.name.casefold() == path.name.casefold()]
    except (OSError, ValueError):
        return None
    alike.sort(key=lambda other: (other.name != path.name, other.name))
    return next((other for other in alike if other.is_file()), None)
