"""The `weldtoe` command, in this process."""

from typer.testing import CliRunner

from weldtoe.cli.app import app


def weldtoe(*arguments):
    """Its outcome, with `exit_code` and `output`. A traceback fails the test."""
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def run(study, out, *options):
    return weldtoe("run", study, "--out", out, "--no-report", *options)
