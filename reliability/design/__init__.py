"""Design of a detail to a target reliability index, after Ayyub et al. (2002)."""

from weldtoe.reliability.design.check import Detail, check_detail
from weldtoe.reliability.design.details import named_detail

__all__ = ["Detail", "check_detail", "named_detail"]
