"""The one reader of users' tables."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from weldtoe.adapters.tables.table import Table as Table
    from weldtoe.adapters.tables.table import read_table as read_table


def __getattr__(name: str) -> Any:
    # Lazy, so that decoding a study does not load Arrow.
    if name in ("Table", "read_table"):
        return getattr(import_module("weldtoe.adapters.tables.table"), name)
    raise AttributeError(name)
