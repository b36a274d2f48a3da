"""Result files and tables, read into one neutral model."""

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.adapters.model import Model, open_model
from weldtoe.adapters.registry import open_result_file
from weldtoe.adapters.result_file import ResultFile, Step
from weldtoe.adapters.stress import Stress, StressLayout

__all__ = [
    "CellType",
    "InputError",
    "Mesh",
    "Model",
    "ResultFile",
    "Step",
    "Stress",
    "StressLayout",
    "open_model",
    "open_result_file",
]
