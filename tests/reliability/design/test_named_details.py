import numpy as np
import pytest
from numpy.testing import assert_allclose

from weldtoe.reliability.design.details import MUNSE_CYCLES, MUNSE_STRENGTHS, named_detail

KSI = 6.894757


@pytest.mark.parametrize(
    ("label", "design_range", "cov"),
    [
        ("B", 100.3, 0.44),
        ("C", 78.2, 0.50),
        ("D", 53.4, 0.51),
        ("F2", 35.1, 0.56),
        ("W", 25.1, 0.44),
    ],
)
def test_british_classes_have_their_design_range_and_ayyubs_cov(label, design_range, cov):
    detail = named_detail(f"BS7608 {label}")
    design = detail.intercept.from_standard(-2)
    assert (design / 1e7) ** (1 / detail.slope) == pytest.approx(design_range, abs=0.05)
    assert detail.intercept.std / detail.intercept.mean == pytest.approx(cov, abs=0.005)


def test_the_intercept_follows_the_unit():
    # Ayyub's Table 10 gives the median of A in ksi.
    assert named_detail("BS7608 B", KSI).intercept.median == pytest.approx(1.04e12, rel=0.005)
    assert named_detail("Munse 27(S)").intercept.mean == pytest.approx(1.15e12 * KSI**5.277, 1e-5)


@pytest.mark.parametrize("label", MUNSE_STRENGTHS)
def test_munses_details_pass_through_their_strengths(label):
    detail = named_detail(f"Munse {label}", KSI)
    ranges = (detail.intercept.mean / np.array(MUNSE_CYCLES)) ** (1 / detail.slope)
    assert detail.name == f"Munse {label}"
    assert_allclose(ranges, MUNSE_STRENGTHS[label][1], atol=0.05, rtol=0.004)


@pytest.mark.parametrize("name", ["bs f2", "BS 7608:1993 F2", "BS7608 class F2"])
def test_spelling_does_not_matter(name):
    assert named_detail(name).name == "BS7608 F2"


@pytest.mark.parametrize("name", ["F", "BS7608 F3", "Munse 14A"])
def test_an_unknown_name_lists_the_known(name):
    with pytest.raises(ValueError, match=r"Choose from: BS7608 F \(B, C, .*7\(P\)"):
        named_detail(name)
