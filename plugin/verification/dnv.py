"""DNV-RP-C203's allowable extreme stress ranges."""

import numpy as np

from weldtoe.reliability.curves.catalogue import sn_curve
from weldtoe.reliability.fatigue.damage import MinerDamage
from weldtoe.reliability.fatigue.tailored import tailor
from weldtoe.reliability.fatigue.uncertainty import Uncertainty
from weldtoe.reliability.loads.weibull import WeibullRanges, weibull_scale
from weldtoe.verification.comparison import Comparison, PublishedTable

_CYCLES = 1e8
_SHAPES = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2)
_ALLOWABLE_MPA = {
    "B1 air": (1449.3, 1092.2, 861.2, 704.7, 594.1, 512.9, 451.4, 403.6),
    "B2 air": (1268.1, 955.7, 753.6, 616.6, 519.7, 448.7, 394.9, 353.1),
    "C air": (1319.3, 919.6, 688.1, 542.8, 445.5, 377.2, 326.9, 289.0),
    "C1 air": (1182.0, 824.0, 616.5, 486.2, 399.2, 337.8, 292.9, 258.9),
    "C2 air": (1055.3, 735.6, 550.3, 434.1, 356.3, 301.6, 261.5, 231.1),
    "D air": (949.9, 662.1, 495.4, 390.7, 320.8, 271.5, 235.4, 208.1),
    "E air": (843.9, 588.3, 440.2, 347.2, 284.9, 241.2, 209.2, 184.9),
    "F air": (749.2, 522.3, 390.8, 308.2, 253.0, 214.1, 185.6, 164.1),
    "F1 air": (664.8, 463.4, 346.7, 273.5, 224.5, 190.0, 164.7, 145.6),
    "F3 air": (591.1, 412.0, 308.3, 243.2, 199.6, 169.0, 146.5, 129.4),
    "G air": (527.6, 367.8, 275.2, 217.1, 178.2, 150.8, 130.8, 115.6),
    "W1 air": (475.0, 331.0, 247.8, 195.4, 160.4, 135.8, 117.7, 104.0),
    "W2 air": (422.1, 294.1, 220.1, 173.6, 142.5, 120.6, 104.6, 92.5),
    "W3 air": (379.9, 264.8, 198.2, 156.0, 128.2, 108.6, 94.2, 83.2),
    "B1 cp": (1309.8, 996.0, 793.0, 655.2, 557.4, 485.3, 430.5, 387.6),
    "B2 cp": (1146.0, 871.5, 693.9, 573.3, 487.7, 424.7, 376.6, 339.1),
    "C cp": (1038.5, 745.5, 573.6, 464.3, 389.8, 336.7, 297.0, 266.5),
    "C1 cp": (930.5, 668.0, 513.9, 415.8, 349.3, 301.5, 266.1, 238.7),
    "C2 cp": (830.7, 596.3, 458.7, 371.3, 311.7, 269.2, 237.6, 213.1),
    "D cp": (747.8, 536.7, 413.0, 334.2, 280.7, 242.4, 213.9, 191.9),
    "E cp": (664.3, 476.9, 367.0, 297.0, 249.3, 215.3, 190.1, 170.5),
    "F cp": (589.8, 423.4, 325.8, 263.6, 221.4, 191.1, 168.6, 151.3),
    "F1 cp": (523.3, 375.7, 289.0, 233.9, 196.4, 169.6, 149.6, 134.3),
    "F3 cp": (465.3, 334.0, 257.0, 208.0, 174.6, 150.9, 133.1, 119.3),
    "G cp": (415.3, 298.2, 229.4, 185.7, 155.9, 134.6, 118.8, 106.6),
    "W1 cp": (373.9, 268.3, 206.6, 167.1, 140.3, 121.2, 106.9, 95.9),
    "W2 cp": (332.3, 238.4, 183.5, 148.5, 124.7, 107.7, 95.0, 85.3),
    "W3 cp": (299.1, 214.7, 165.2, 133.4, 112.2, 96.9, 85.6, 76.7),
}


def tables() -> list[PublishedTable]:
    """The range, exceeded once in 1e8 cycles, at which the damage is 1."""
    comparisons = []
    for name, row in _ALLOWABLE_MPA.items():
        curve = sn_curve(f"DNV-RP-C203:2016 {name}")
        for shape, published in zip(_SHAPES, row, strict=True):
            # Any trial range gives the same answer, so take one that owes nothing to the table.
            scale = weibull_scale(np.array([100.0]), 1 / _CYCLES, shape)
            damage = MinerDamage(WeibullRanges(scale, shape, _CYCLES), curve)
            required = tailor(damage, curve, Uncertainty(), 0.025).required_fat[0]
            ours = float(100 * curve.fat / required)
            comparisons.append(
                Comparison(f"{name}, shape {shape}", published, ours, 3e-3 * published)
            )
    return [
        PublishedTable(
            "DNV-RP-C203, Tables 5-2 and 5-3: allowable extreme stress range in MPa",
            "1e8 cycles, in air and in seawater with cathodic protection (cp), on the curves "
            "before 2024. The values are those of a public transcription (ATenaMesa/FLS-simple), "
            "since the standard itself was not available.",
            comparisons,
        )
    ]
