"""Deul, van Battum and Hoogeland (2023), Tables 2 to 6."""

from dataclasses import replace

import numpy as np

from weldtoe.reliability.curves.catalogue import sn_curve
from weldtoe.reliability.fatigue.damage import MinerDamage
from weldtoe.reliability.fatigue.single_weld import DEUL_SCALE, DEUL_SHIP_LENGTH, WeibullWeld
from weldtoe.reliability.fatigue.uncertainty import UNCERTAINTY_SETS, Factor, Uncertainty
from weldtoe.reliability.fatigue.weights import uncertainty_weights
from weldtoe.reliability.loads.weibull import WeibullRanges, cycles_from_length, shape_from_length
from weldtoe.verification.comparison import Comparison, PublishedTable

_POFS = (0.01, 0.025, 0.05, 0.1, 0.2)
_CLASSES = {
    "Reference": (86, 90, 94, 99, 105),
    "DNV-1": (65, 71, 77, 85, 95),
    "DNV-2": (71, 77, 82, 89, 97),
    "JCSS": (63, 70, 77, 85, 95),
}
# In per cent. None is printed as "≤ 0.1".
_POF_BY_DFF = {
    "Reference": (2.3, None, None),
    "DNV-1": (15.1, 0.9, 0.1),
    "DNV-2": (11.3, 0.3, None),
    "JCSS": (14.7, 1.1, 0.2),
}
_F1_SCALES = {1: 9.411, 3: 6.525, 10: 4.369}
_F1_POFS = {(1, 0.25): (15.2, 0.8, None), (2, 0.25): (18.1, 2.3, 0.1), (2, 0.2): (15.0, 1.2, None)}
# The set, the SCF, the scale, the ship's length; then Miner sum, global, local and scatter.
_WEIGHTS = (
    ("DNV-1", 1.5, 13.7, 150, (0.35, -0.66, -0.37, 0.55)),
    ("DNV-2", 1.5, 13.7, 150, (0.41, -0.60, -0.22, 0.65)),
    ("JCSS", 1.5, 13.7, 150, (0.33, -0.36, -0.71, 0.51)),
    ("DNV-1", 1.0, 13.7, 150, (0.37, -0.62, -0.38, 0.58)),
    ("DNV-1", 2.0, 13.7, 150, (0.33, -0.70, -0.36, 0.53)),
    ("DNV-1", 1.5, 6.9, 100, (0.38, -0.60, -0.39, 0.59)),
    ("DNV-1", 1.5, 6.9, 200, (0.38, -0.60, -0.38, 0.59)),
    ("DNV-1", 1.5, 27.4, 100, (0.30, -0.75, -0.34, 0.48)),
    ("DNV-1", 1.5, 27.4, 200, (0.29, -0.78, -0.32, 0.46)),
)
_SCATTER = (
    "The paper leaves unsaid that the S-N scatter moves both pieces of the curve along the life "
    "axis, so that the knee keeps its stress. Its values come from sampling, ours from quadrature."
)


def tables() -> list[PublishedTable]:
    """The tailored classes, the PoF by DFF, the check on curve F1, and the FORM weights."""
    weld = WeibullWeld(sn_curve("FAT90"), DEUL_SCALE, shape_from_length(DEUL_SHIP_LENGTH))
    classes = [
        Comparison(f"{name}, PoF {100 * pof:g} %", published, ours, 1)
        for name, row in _CLASSES.items()
        for pof, published, ours in zip(
            _POFS, row, weld.classes(UNCERTAINTY_SETS[name], _POFS), strict=True
        )
    ]
    by_dff = [
        _percent(f"{name}, DFF {dff}", published, weld.pofs(UNCERTAINTY_SETS[name], [dff])[0])
        for name, row in _POF_BY_DFF.items()
        for dff, published in zip((1, 3, 5), row, strict=True)
    ]
    return [
        PublishedTable("Deul et al. (2023), Table 2: tailored FAT classes", _SCATTER, classes),
        PublishedTable(
            "Deul et al. (2023), Table 3: PoF in % by DFF",
            "The PoF is taken at the deterministic life divided by the DFF. "
            "A value printed as at most 0.1 is listed as 0 with a tolerance of 0.1.",
            by_dff,
        ),
        PublishedTable(
            "Deul et al. (2023), Table 4: PoF in % on curve F1",
            "The paper leaves the cycles unsaid: they are those that make the deterministic damage "
            "1/DFF at each Weibull scale.",
            _on_curve_f1(),
        ),
        PublishedTable(
            "Deul et al. (2023), Tables 5 and 6: FORM weights",
            "The paper leaves the cycles unsaid: they are 2.719e7 in every case, those of a 150 m "
            "ship that is at sea for 30 % of 25 years.",
            _weights(),
        ),
    ]


def _percent(label: str, published: float | None, pof: float) -> Comparison:
    if published is None:
        return Comparison(f"{label} (at most 0.1)", 0, 100 * pof, 0.1)
    return Comparison(label, published, 100 * pof, 0.25)


def _on_curve_f1() -> list[Comparison]:
    full = sn_curve("DNV-RP-C203 F1 air")
    curves = {1: replace(full, slopes=(3,), knees=()), 2: full}
    comparisons = []
    for (slopes, cov), row in _F1_POFS.items():
        uncertainty = Uncertainty(Factor("normal", cov), miner_cov=0.3)
        for (dff, scale), published in zip(_F1_SCALES.items(), row, strict=True):
            [pof] = WeibullWeld(curves[slopes], scale, 1.0).pofs(uncertainty, [dff])
            label = f"{'one slope' if slopes == 1 else 'two slopes'}, CoV {cov}, DFF {dff}"
            comparisons.append(_percent(label, published, pof))
    return comparisons


def _weights() -> list[Comparison]:
    curve, cycles = sn_curve("FAT90"), cycles_from_length(DEUL_SHIP_LENGTH, 25, 0.3)
    comparisons = []
    for name, scf, scale, length, row in _WEIGHTS:
        ranges = WeibullRanges(np.array([scale]), shape_from_length(length), cycles)
        ours = uncertainty_weights(MinerDamage(ranges, curve, scf), curve, UNCERTAINTY_SETS[name])
        case = f"{name}, SCF {scf:g}, {scale} MPa, {length} m"
        comparisons += [
            Comparison(f"{case}: {variable}", published, float(weight[0]), 0.015)
            for (variable, weight), published in zip(ours.items(), row, strict=True)
        ]
    return comparisons
