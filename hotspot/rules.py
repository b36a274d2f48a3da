"""A zone's choice of method and factors, worked out for each of its hot spots."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot import methods
from weldtoe.hotspot.methods import METHODS, MOST_POINTS
from weldtoe.hotspot.misalignment import Misalignment, misalignment_scf
from weldtoe.hotspot.spots import HotSpots, Joint, Kind

_PLAIN_JOINTS = (Joint.TEE, Joint.CRUCIFORM, Joint.SKEW)


@dataclass(frozen=True)
class Rule:
    """The keys of [hotspot] that shape the read-out. `screening` is by joint or kind."""

    method: str = methods.DNV_B
    bending_factor: float | None = None
    plain_joint_factor: float | None = None
    screening: tuple[tuple[str, float], ...] = ()
    leg: float = 0.0
    shift_thickness: float | None = None
    misalignment: Misalignment | None = None


@dataclass(frozen=True, eq=False)
class Recipes:
    """How each of n hot spots is read out.

    Attributes:
        distances: (n, 3) in mm; NaN where unused.
        weights: (n, 3) on the stresses there.
        factor: (n,) on their sum.
        bending: (n,) on its bending part.
        longest_element: (n,) in mm.
        screening: (n,) the further factor where the mesh is coarser than that; NaN if none.
        scf: (n,) from misalignment.
        linearised: (n,) whether a solid is read through its thickness.
        unfactored_joint: (n,) a T or cruciform joint of shells that has no factor of its own.
    """

    distances: np.ndarray
    weights: np.ndarray
    factor: np.ndarray
    bending: np.ndarray
    longest_element: np.ndarray
    screening: np.ndarray
    scf: np.ndarray
    linearised: np.ndarray
    unfactored_joint: np.ndarray


def recipes_for(spots: HotSpots, rules: Sequence[Rule], rule_index: np.ndarray) -> Recipes:
    count = len(spots)
    recipes = Recipes(
        *(np.full((count, MOST_POINTS), start) for start in (np.nan, 0.0)),
        *(np.full(count, start) for start in (1.0, 1.0, 0.0, np.nan, 1.0, False, False)),
    )
    for number, rule in enumerate(rules):
        _fill(recipes, spots, np.flatnonzero(rule_index == number), rule)
    return recipes


def _fill(recipes: Recipes, spots: HotSpots, rows: np.ndarray, rule: Rule) -> None:
    method, kind, joint = (
        METHODS[rule.method],
        spots.kind[rows],
        spots.welds.joint[spots.weld[rows]],
    )
    on_surface, on_edge = rows[kind != Kind.EDGE], rows[kind == Kind.EDGE]
    for chosen, points, scale in (
        (on_surface, method.surface, spots.thickness[on_surface]),
        (on_edge, method.edge, np.ones(len(on_edge))),
    ):
        used = len(points.distances)
        recipes.distances[chosen, :used] = np.outer(scale, points.distances)
        recipes.weights[chosen, :used] = points.weights
        recipes.longest_element[chosen] = scale * points.longest_element
    recipes.factor[rows] = method.factor
    recipes.linearised[rows] = rule.method == methods.LINEARISED

    is_side = kind == Kind.SIDE
    plain = rows[is_side & np.isin(joint, _PLAIN_JOINTS)]
    if rule.method == methods.WEB_STIFFENED:
        thickness = spots.facing.thickness[plain]
        if rule.shift_thickness:
            thickness = np.full(len(plain), rule.shift_thickness)
        shift, beta = methods.shifted_read_out(thickness, rule.leg, spots.facing.angle[plain])
        recipes.distances[plain, 0] = shift
        recipes.factor[plain] *= beta
        recipes.bending[plain] = methods.WEB_STIFFENED_BENDING
    elif rule.plain_joint_factor:
        recipes.factor[plain] *= rule.plain_joint_factor
    else:
        recipes.unfactored_joint[plain] = True
    if rule.bending_factor:
        recipes.bending[rows] = rule.bending_factor
    for name, factor in rule.screening:
        if name.upper() in Joint.__members__:
            recipes.screening[rows[is_side & (joint == Joint[name.upper()])]] = factor
        else:
            recipes.screening[rows[kind == Kind[name.upper()]]] = factor
    if rule.misalignment:
        recipes.scf[rows] = misalignment_scf(spots, rows, rule.misalignment)
