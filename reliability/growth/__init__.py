"""Growth of surface cracks at weld toes, their PoF over time, and inspections."""

from weldtoe.reliability.growth.cracks import SurfaceCracks, grow
from weldtoe.reliability.growth.inspections import Detection, Inspection
from weldtoe.reliability.growth.laws import ParisLaw, paris_law
from weldtoe.reliability.growth.pof import RandomGrowth

__all__ = [
    "Detection",
    "Inspection",
    "ParisLaw",
    "RandomGrowth",
    "SurfaceCracks",
    "grow",
    "paris_law",
]
