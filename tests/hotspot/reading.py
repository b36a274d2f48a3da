"""Finds and reads out a joint, and gives the answer straight from its field to compare with."""

import numpy as np

from tests.models import tensors
from weldtoe.hotspot.finder import find_hot_spots
from weldtoe.hotspot.readout import build_readout
from weldtoe.study.hotspot import HotSpotSection
from weldtoe.study.welds import WeldsSection


def find(joint, **welds):
    return find_hot_spots(joint.mesh, WeldsSection(**welds).choices())


def read(joint, stress, welds=None, **hotspot):
    """The hot spots, the read-out, and the (n, 3) surface stress."""
    spots = find(joint, **welds or {})
    rules = [HotSpotSection(**hotspot).rule()]
    readout = build_readout(joint.mesh, spots, stress.layout, rules, np.zeros(len(spots), int))
    return spots, readout, readout.apply(stress)[0]


def exact(joint, spots, field, distance, face=1):
    """σ⊥, σ∥ and τ∥ of `field` at `distance` from each hot spot of a flat plate."""
    turn = np.eye(3) if joint.rotation is None else joint.rotation
    across, normal = spots.direction @ turn, spots.normal @ turn
    points = spots.position @ turn + np.reshape(distance, (-1, 1)) * across
    names = joint.plate[spots.cell]
    values = [
        field(n, p[None], face * m[None])[0] for n, p, m in zip(names, points, normal, strict=True)
    ]
    full, along = tensors(np.array(values)), np.cross(normal, across)
    pairs = [(across, across), (along, along), (across, along)]
    return np.column_stack([np.einsum("ni,nij,nj->n", u, full, v) for u, v in pairs])


def toes(spots, kind=0):
    """The distinct (direction, normal) of one kind of hot spot, rounded."""
    frames = np.hstack([spots.direction, spots.normal])[spots.kind == kind].round(3) + 0.0
    return {(tuple(row[:3]), tuple(row[3:])) for row in frames.tolist()}
