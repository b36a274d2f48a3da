import pytest

from weldtoe.verification import ayyub


@pytest.mark.parametrize(("paper", "sizes"), [(ayyub, [20, 20, 4, 4])])
def test_every_published_value_is_reproduced(paper, sizes):
    tables = paper.tables()
    assert [len(table.comparisons) for table in tables] == sizes
    assert [row for table in tables for row in table.comparisons if not row.passed] == []
