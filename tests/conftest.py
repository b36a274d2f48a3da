from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of reference cases and public result files that lies beside the checkout."""
    if not (SHARED / "cases").is_dir():
        pytest.skip("../shared, with the reference cases and public result files, is absent")
    return SHARED
