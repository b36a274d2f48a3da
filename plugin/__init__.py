"""Weld fatigue of ships from finite-element results.

Names are imported on first use, so that `weldtoe.reliability` and the command's help load no VTK.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from weldtoe.adapters.errors import InputError
    from weldtoe.pipeline.assessment import assess
    from weldtoe.results.result import Result
    from weldtoe.study.study import Study

__all__ = ["InputError", "Result", "Study", "assess"]

_MODULES = {
    "InputError": "weldtoe.adapters.errors",
    "Result": "weldtoe.results.result",
    "Study": "weldtoe.study.study",
    "assess": "weldtoe.pipeline.assessment",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("weldtoe")
    if name in _MODULES:
        return getattr(import_module(_MODULES[name]), name)
    raise AttributeError(f"module 'weldtoe' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
