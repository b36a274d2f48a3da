"""Looks up single values, to compare them with what a solver printed."""

import numpy as np

from weldtoe.adapters import open_model


def opened(path):
    """In the file's own numbers."""
    return open_model(path, length_unit="mm", stress_unit="MPa")


def corner_stresses(model, element, step=None):
    """(corners, 6) top and bottom of an element."""
    mesh, stress = model.mesh, model.read(step=step)
    (cell,) = np.flatnonzero(mesh.element_ids == element)
    rows = stress.layout.rows[mesh.slots(cell, mesh.corner_counts[cell])]
    assert (rows >= 0).all()
    return stress.top[rows], stress.bottom[rows]


def corner_points(model, element):
    mesh = model.mesh
    (cell,) = np.flatnonzero(mesh.element_ids == element)
    return mesh.points[mesh.connectivity[mesh.slots(cell, mesh.corner_counts[cell])]]


def edge_axes(model, element, degrees=0.0):
    """The rows x, y and normal, with x at that angle from a shell's first edge."""
    a, b, c = corner_points(model, element)[:3]
    x, normal = (v / np.linalg.norm(v) for v in (b - a, np.cross(b - a, c - a)))
    x = np.cos(np.radians(degrees)) * x + np.sin(np.radians(degrees)) * np.cross(normal, x)
    return np.array([x, np.cross(normal, x), normal])
