"""The time and the memory of a process of its own."""

import os
import subprocess
import sys
from time import perf_counter


def measure(*arguments):
    """Seconds and peak GB of `python ARGUMENTS`. Linux only.

    A new process starts with its parent's peak, so keep large arrays out of the parent.
    """
    start = perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([sys.executable, *map(str, arguments)], **quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise RuntimeError(f"{arguments} ended with {process.returncode}")
    return perf_counter() - start, usage.ru_maxrss / 1e6


def best_of(repeats, function, *arguments):
    """The least seconds that a call takes, and its result."""
    times = []
    for _ in range(repeats):
        start = perf_counter()
        result = function(*arguments)
        times.append(perf_counter() - start)
    return min(times), result
