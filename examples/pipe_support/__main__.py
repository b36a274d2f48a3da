"""Solve a pipe support on a tank wall at 5 speeds and 5 fillings, and map its crack PoF."""

from examples.modelling.command import parser
from examples.pipe_support.analysis import solve_runs
from weldtoe.cli.run import run_study

if __name__ == "__main__":
    out = parser(__doc__).parse_args().out
    run_study(solve_runs(out), out)
