"""One model, written in each format, must come back the same."""

from importlib import import_module
from pathlib import Path

import pytest

from tests.adapters.round_trip import CHECKS, round_trip

WRITERS = [
    writer
    for path in sorted(Path(__file__).with_name("writers").glob("[a-z]*.py"))
    for writer in getattr(import_module(f"tests.adapters.writers.{path.stem}"), "WRITERS", [])
]


@pytest.fixture(scope="module", params=WRITERS, ids=lambda writer: writer.name)
def trip(request, tmp_path_factory):
    return round_trip(request.param, tmp_path_factory.mktemp("skrog på 船"))


@pytest.mark.parametrize("check", CHECKS)
def test_the_format_carries_the_sample(trip, check):
    check(trip)
