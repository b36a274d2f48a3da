"""Turns what a damaged binary file raises into one message."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from weldtoe.adapters.errors import InputError

_FAULTS = (
    ArithmeticError,
    AttributeError,
    LookupError,
    OSError,
    RuntimeError,
    TypeError,
    ValueError,
)


@contextmanager
def reading(path: Path, format_name: str) -> Iterator[None]:
    """Numbers that overflow become infinite without a warning; they end as no result."""
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError:
        raise
    except _FAULTS as error:
        raise InputError(
            f"this is no {format_name} file, or it is damaged or cut short ({str(error)[:200]})",
            path,
            remedy="Check that the solver finished and that the whole file was copied",
        ) from error
