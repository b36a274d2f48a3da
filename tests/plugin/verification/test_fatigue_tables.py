import pytest

from weldtoe.verification import deul, dnv, lecture


@pytest.mark.parametrize(
    ("source", "sizes"), [(deul, [20, 12, 9, 36]), (dnv, [224]), (lecture, [3, 5])]
)
def test_every_published_value_is_reproduced(source, sizes):
    tables = source.tables()
    assert [len(table.comparisons) for table in tables] == sizes
    assert [row for table in tables for row in table.comparisons if not row.passed] == []
