"""The one reader of users' tables."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from weldtoe.adapters.tables.table import Table, read_table

__all__ = ["Table", "read_table"]


def __getattr__(name: str) -> Any:
    # Lazy, so that decoding a study does not load Arrow.
    if name in __all__:
        return getattr(import_module("weldtoe.adapters.tables.table"), name)
    raise AttributeError(name)
