from dataclasses import replace

import pytest

from tests.command import weldtoe
from weldtoe.verification import (
    ayyub,
    counting,
    deul,
    dnv,
    kleivane,
    lecture,
    listing,
    mikulski,
    newman_raju,
)

SIZES = {
    deul: [20, 12, 9, 36],
    kleivane: [5, 5, 15],
    ayyub: [20, 20, 4, 4],
    mikulski: [6, 3],
    lecture: [3, 5],
    counting: [9],
    newman_raju: [24, 1],
    dnv: [224],
}


@pytest.mark.parametrize("source", SIZES, ids=lambda source: source.__name__)
def test_every_published_value_is_reproduced(source):
    tables = source.tables()
    assert [len(table.comparisons) for table in tables] == SIZES[source]
    unfitted = [table for table in tables if "fitted" not in table.title]
    assert [row for table in unfitted for row in table.comparisons if not row.passed] == []


def test_what_rests_on_the_fitted_factor_says_so():
    table = kleivane.tables()[2]
    assert "fitted" in table.title
    assert all("fitted" in row.label for row in table.comparisons)


def test_verify_fails_when_a_value_is_out_of_tolerance(monkeypatch):
    [table] = counting.tables()
    monkeypatch.setattr(listing, "all_tables", lambda: [table])
    assert weldtoe("verify").exit_code == 0
    table.comparisons[2] = replace(table.comparisons[2], ours=1.0)
    outcome = weldtoe("verify")
    assert outcome.exit_code == 1
    assert "+0.5" in outcome.output and "FAILED" in outcome.output
    assert "8 of 9 values" in outcome.output
