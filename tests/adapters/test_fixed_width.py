import numpy as np
import pytest

from weldtoe.adapters.assembly import positions_of
from weldtoe.adapters.fixed_width import parse_floats, parse_integers


def fields(texts):
    return np.frombuffer("".join(texts).encode(), np.uint8).reshape(len(texts), -1)


@pytest.mark.parametrize(
    ("form", "decimals"), [("12.5E", 5), ("16.8E", 8), ("16.8e", 8), ("16.3g", 8)]
)
def test_floats_are_pythons(form, decimals):
    rng = np.random.default_rng(0)
    texts = [format(v, form) for v in rng.normal(size=40_000) * 10 ** rng.uniform(-40, 40, 40_000)]
    expected = [float(text) for text in texts]
    np.testing.assert_allclose(parse_floats(fields(texts), decimals), expected, rtol=3e-16)


@pytest.mark.parametrize("text", ["  1 2", "   -1", "     ", "  1.0", "12   "])
def test_a_malformed_whole_number_is_refused(text):
    assert parse_integers(fields(["   42", "99999"])).tolist() == [42, 99999]
    with pytest.raises(ValueError, match="malformed"):
        parse_integers(fields([text]))


@pytest.mark.parametrize("spread", [1, 10**9])
def test_ids_are_found_however_far_apart_they_lie(spread):
    ids, wanted = spread * np.array([5, 2, 9]), spread * np.array([9, 1, 5, 7, 2, 99])
    assert positions_of(wanted, ids).tolist() == [2, -1, 0, -1, 1, -1]
