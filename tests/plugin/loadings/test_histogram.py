import pytest

import weldtoe
from tests.models import study, tee, uniform

FIELD = uniform(yy=90 / 1.12)


def worst(**loading):
    loading = {"kind": "histogram", "range": "wave"} | loading
    return tee(length=40).assess(FIELD, loading=loading).welds.iloc[0]


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (None, {"blocks": [{"factor": 2, "cycles": 1e5}, {"cycles": 1e6}]}),
        ("factor,cycles\n2,1e5\n1,1e6", {}),
        ("Stress range (MPa),Thousands of cycles\n120,100\n60,1000", {"reference_mpa": 60}),
        ("moment (MNm),cycles\n800,1e5\n400,1e6", {"reference_knm": 4e5}),
        (
            "hog,sag,whipping,cycles\n3e5,-4e5,1e5,1e5\n2e5,-2e5,0,1e6",
            {
                "moment_columns": ["hog", "sag", "whipping"],
                "section_modulus_m3": 8,
                "reference_mpa": 50,
            },
        ),
    ],
)
def test_blocks_of_stress_or_of_load(tmp_path, text, keys):
    if text:
        (tmp_path / "blocks.csv").write_text(text)
        keys = keys | {"file": tmp_path / "blocks.csv"}
    spot = worst(**keys, years=18)
    found = spot[["damage", "life_years", "stress_range_mpa", "cycles", "equivalent_range_mpa"]]
    assert found.tolist() == pytest.approx([0.9, 20, 180, 1.1e6, 90 * (18 / 11) ** (1 / 3)])


def test_blocks_may_have_their_own_cases():
    blocks = [{"range": "a", "cycles": 1e6}, {"range": ["a", "b"], "cycles": 1e5}]
    cases = {name: {"top": f"{name}_top", "bottom": f"{name}_bottom"} for name in "ab"}
    grid = tee(length=40).grid(a=FIELD, b=uniform(yy=-90 / 1.12))
    data = study(cases=cases, loading={"kind": "histogram", "blocks": blocks})
    assert weldtoe.assess(data, mesh=grid).welds["damage"][0] == pytest.approx(0.9)


def test_a_curve_and_a_distribution_agree_with_the_weibull_loading(tmp_path):
    columns = ["damage", "pof", "tailored_fat", "required_fat"]
    expected = tee(length=40).assess(FIELD).welds.iloc[0]
    (tmp_path / "curve.csv").write_text("factor,cycles\n0,1e8\n1,1e6\n8,1e-8")
    exponential = {"name": "exponential", "mean": 50 / 4.605170186, "cycles": 1e8}
    distributed = worst(distribution=exponential, reference_mpa=50)
    for found in (worst(file=tmp_path / "curve.csv", cumulative=True), distributed):
        assert found[columns].tolist() == pytest.approx(expected[columns].tolist(), rel=2e-4)
    assert distributed["stress_range_mpa"] == pytest.approx(90)


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("stress range,cycles\n50,10", {}, "reference_mpa: this key is missing"),
        ("moment,cycles\n50,10", {}, "the moment in the cases is not given"),
        ("factor,cycles\n1,-10", {}, "line 2, column 'cycles': '-10' is negative"),
        ("factor,cycles\n1,10\n2,20", {"cumulative": True}, "fall as the range rises"),
        ("factor,cycles\n1,10", {"blocks": [{"cycles": 1}]}, "one of blocks, file"),
    ],
)
def test_bad_histograms(tmp_path, text, keys, message):
    (tmp_path / "blocks.csv").write_text(text)
    with pytest.raises(weldtoe.InputError, match=message):
        worst(file=tmp_path / "blocks.csv", **keys)
