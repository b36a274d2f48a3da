import numpy as np
import pytest
from numpy.testing import assert_allclose

from weldtoe.reliability.cracks.geometry import newman_raju, toe_magnification


@pytest.mark.parametrize(
    ("aspect", "depth", "width", "expected"),
    [
        (1, 0.2, 0, (0.6676, 0.4879, 0.7437, 0.6767)),
        (0.5, 0.2, 0, (0.9196, 0.6876, 0.7244, 0.6672)),
        (0.2, 0.2, 0, (1.1221, 0.8554, 0.5590, 0.5186)),
        (0.2, 0.6, 0, (1.5612, 0.5522, 0.8560, 0.6700)),
        (0.5, 0.5, 0.4, (1.0817, 0.4143, 0.9083, 0.7289)),
        (2, 0.4, 0, (0.4222, 0.1425, 0.6735, 0.5957)),
    ],
)
def test_newman_raju_gives_independently_computed_values(aspect, depth, width, expected):
    half_length = depth / aspect
    factors = newman_raju(depth, half_length, 1, half_length / width if width else np.inf)
    assert_allclose(factors, expected, atol=1e-4)


def test_a_long_shallow_crack_is_an_edge_crack():
    assert newman_raju(0.01, 1e3, 100).deep_membrane == pytest.approx(1.1215, rel=0.01)


def test_toe_magnification_falls_with_depth_to_one():
    depth = np.geomspace(0.05, 16, 300)
    for factor in toe_magnification(depth, 20):
        # The branches of the published fit meet within about 1 %.
        assert (factor[1:] < 1.02 * factor[:-1]).all()
        assert factor[0] > 2.5
        assert factor[-1] == 1


def test_a_long_attachment_is_the_most_severe_but_for_the_step_between_the_fits():
    lengths = np.geomspace(2, 200, 50)
    for short, long in zip(
        toe_magnification(0.5, 20, lengths), toe_magnification(0.5, 20), strict=True
    ):
        assert (short <= 1.001 * long).all()
