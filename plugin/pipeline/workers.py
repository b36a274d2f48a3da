"""Where tasks run: in this process, on this machine's cores, or on a cluster."""

import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from weldtoe.adapters.errors import InputError

Outcome = TypeVar("Outcome")

Progress = Callable[[str, int, int], None]
"""Called with a stage's name, how many of its tasks are done, and how many there are."""

MOST_WORKERS = 1024
_CONNECT_SECONDS = 20


@dataclass(frozen=True)
class Workers:
    """Runs independent tasks. `executor` is None where they run in this process."""

    executor: Executor | None
    count: int
    progress: Progress

    def run(self, stage: str, tasks: Sequence[Callable[[], Outcome]]) -> list[Outcome]:
        """The tasks' outcomes, in their order."""
        if not tasks:
            return []
        self.progress(stage, 0, len(tasks))
        if self.executor is None:
            outcomes = []
            for task in tasks:
                outcomes.append(task())
                self.progress(stage, len(outcomes), len(tasks))
            return outcomes
        futures = [self.executor.submit(_call, task) for task in tasks]
        try:
            for done, future in enumerate(as_completed(futures), 1):
                future.result()
                self.progress(stage, done, len(tasks))
        except BrokenExecutor:
            raise InputError(
                "a worker process died, most often for lack of memory",
                remedy="Run again with fewer workers; finished read-outs are kept",
            ) from None
        finally:
            for future in futures:
                future.cancel()
        return [future.result() for future in futures]


def _call(task: Callable[[], Outcome]) -> Outcome:
    return task()


@contextmanager
def start_workers(count: int, scheduler: str | None, progress: Progress) -> Iterator[Workers]:
    """Workers on the dask `scheduler` if there is one, else `count` local processes."""
    if not 1 <= count <= MOST_WORKERS:
        raise InputError(f"{count} workers", remedy=f"Give a number from 1 to {MOST_WORKERS}")
    if scheduler:
        with _cluster(scheduler, progress) as workers:
            yield workers
    elif count == 1:
        yield Workers(None, 1, progress)
    else:
        # Forking is unsafe once VTK or a BLAS has started threads.
        with ProcessPoolExecutor(count, multiprocessing.get_context("spawn")) as executor:
            yield Workers(executor, count, progress)


@contextmanager
def _cluster(address: str, progress: Progress) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError:
        remedy = 'Install it with: pip install "weldtoe[cluster]"'
        raise InputError("a scheduler needs the extra 'cluster'", remedy=remedy) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        remedy = "Start one with `dask scheduler`, and give the address that it prints"
        raise InputError(f"no scheduler answers ({error})", address, remedy=remedy) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            remedy = f"Start one with `dask worker {address}`"
            raise InputError("the scheduler has no workers", address, remedy=remedy) from None
        yield Workers(client.get_executor(pure=False), len(client.nthreads()), progress)
