import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.models import Plate, X, Y, Z, build, flat, gusset, star, tee
from weldtoe.hotspot.choices import Choices
from weldtoe.hotspot.finder import find_hot_spots
from weldtoe.hotspot.harmonic.matching import match_hot_spots
from weldtoe.hotspot.spots import Kind


def spots_of(joint):
    return find_hot_spots(joint.mesh, Choices())


def places(spots):
    return np.hstack([spots.position, spots.direction, spots.normal, spots.kind[:, None]])


def test_a_mesh_matches_itself_one_to_one():
    spots = spots_of(gusset())
    assert (spots.kind == Kind.END).any()
    assert_allclose(match_hot_spots(spots, spots).toarray(), np.eye(len(spots)))


@pytest.mark.parametrize("size", [7, 33, 50])
@pytest.mark.parametrize("cell", ["quad4", "tri6"])
def test_what_is_linear_along_a_toe_is_carried_over_exactly(size, cell):
    reference, other = spots_of(tee()), spots_of(tee(size, cell=cell, jitter=0.2))
    assert_allclose(match_hot_spots(reference, other) @ places(other), places(reference), atol=1e-4)


def test_weld_ends_and_their_twins_keep_their_sides():
    reference, other = spots_of(gusset(10)), spots_of(gusset(20, cell="tri3"))
    weights = match_hot_spots(reference, other)
    assert_allclose(weights @ places(other), places(reference), atol=1e-4)
    second, others_second = (s.twin_of != np.arange(len(s)) for s in (reference, other))
    assert second.any()
    assert_allclose(weights @ others_second, second)


def test_a_toe_that_the_other_mesh_lacks_has_no_match():
    reference = spots_of(tee())
    corner = spots_of(star({"right": (Y, 20), "web": (Z, 12)}))
    matched = match_hot_spots(reference, corner).sum(axis=1) > 0
    assert matched[reference.direction[:, 1] > 0.5].all()
    assert not matched[reference.direction[:, 1] < -0.5].any()


def test_nothing_is_taken_from_beyond_a_shorter_weld_or_from_a_parallel_one():
    reference = spots_of(tee())
    matched = match_hot_spots(reference, spots_of(tee(length=100))).sum(axis=1) > 0
    assert (matched == (reference.position[:, 0] < 100)).all()
    plates = [
        flat("plate", -120 * Y, 200 * X, 240 * Y, 20, 20),
        flat("web", 40 * Y, 200 * X, 120 * Z, 20, 12),
    ]
    assert match_hot_spots(reference, spots_of(build(plates))).nnz == 0


def test_a_ring_is_matched_however_it_is_divided():
    def pipe_on_plate(count):
        def ring(radius, height):
            def surface(s, t):
                r, angle = np.interp(t, [0, 1], radius), 2 * np.pi * s
                return np.column_stack([r * np.cos(angle), r * np.sin(angle), height * t])

            return surface

        parts = {"in": ((300, 400), 0), "out": ((400, 500), 0), "pipe": ((400, 400), 100)}
        return spots_of(build([Plate(n, ring(*p), (count, 5), 8) for n, p in parts.items()]))

    coarse, fine = pipe_on_plate(24), pipe_on_plate(100)
    for reference, other in (coarse, fine), (fine, coarse):
        carried = match_hot_spots(reference, other) @ places(other)
        assert_allclose(carried[:, 3:], places(reference)[:, 3:], atol=0.03)
