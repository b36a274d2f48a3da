from weldtoe.verification import kleivane


def test_table_6_and_the_surface_as_printed_are_reproduced():
    tables = kleivane.tables()[:2]
    assert [len(table.comparisons) for table in tables] == [5, 5]
    assert [row for table in tables for row in table.comparisons if not row.passed] == []


def test_what_rests_on_the_fitted_factor_says_so():
    table = kleivane.tables()[2]
    assert "fitted" in table.title
    assert all("fitted" in row.label for row in table.comparisons)
