import shutil
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of reference cases and public result files that lies beside the checkout."""
    if not (SHARED / "cases").is_dir():
        pytest.skip("../shared, with the reference cases and public result files, is absent")
    return SHARED


def pytest_addoption(parser):
    parser.addoption("--fail-on-skip", action="store_true", help="a skipped test fails the run")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--fail-on-skip") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The folder that `weldtoe demo` wrote. Tests leave it as it is."""
    from tests.command import weldtoe

    folder = tmp_path_factory.mktemp("session") / "weldtoe-demo"
    assert weldtoe("demo", "--out", folder).exit_code == 0
    return folder


@pytest.fixture(scope="session")
def opengl():
    from weldtoe.maps.raster import NoOpenGLError, can_open_window

    try:
        can_open_window()
    except NoOpenGLError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def calculix():
    if not shutil.which("ccx"):
        pytest.skip("CalculiX (ccx) is not installed")
