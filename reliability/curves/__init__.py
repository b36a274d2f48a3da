"""S-N curves."""

from weldtoe.reliability.curves.catalogue import sn_curve
from weldtoe.reliability.curves.curve import SNCurve

__all__ = ["SNCurve", "sn_curve"]
