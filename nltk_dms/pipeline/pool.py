"""Running a pipeline in several processes, in order and with bounded memory."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from nltk_dms.pipeline.errors import OptionError
from nltk_dms.pipeline.tagging import Pipeline

# These modules would add a tenth to the time of a short run, so they are imported where needed.
if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Item = TypeVar("Item")
Result = TypeVar("Result")

_AHEAD = 3  # Items handed out for each process, so that none waits for the writer.

_workers_pipeline: Pipeline  # It arrives once, and not with every item.


def process_count(n_jobs: int) -> int:
    """How many processes the user means."""
    if n_jobs == -1:
        from joblib import cpu_count  # It knows a container's limits.

        return cpu_count()
    if not isinstance(n_jobs, int) or n_jobs < 1:
        raise OptionError("the number of jobs must be 1 or more, or -1 for one on each core")
    return n_jobs


def results(
    work: Callable[[Pipeline, Item], Result],
    pipeline: Pipeline,
    items: Iterable[Item],
    processes: int,
) -> Iterator[tuple[Item, Result]]:
    """Each item with its `work`. Unlike joblib, it stops reading if the writer is slow."""
    if processes == 1:
        for item in items:
            yield item, work(pipeline, item)
        return
    with _executor(pipeline, processes) as executor:
        waiting: deque[tuple[Item, Future[Result]]] = deque()
        for item in items:
            with _interrupts_held():
                waiting.append((item, executor.submit(_work_on, work, item)))
            while waiting:
                oldest, future = waiting[0]
                if len(waiting) < _AHEAD * processes and not future.done():
                    break
                waiting.popleft()
                yield oldest, future.result()
        for item, future in waiting:
            yield item, future.result()


@contextmanager
def _executor(pipeline: Pipeline, processes: int) -> Iterator["Executor"]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import get_context

    executor = ProcessPoolExecutor(
        processes, mp_context=get_context("spawn"), initializer=_start_worker, initargs=(pipeline,)
    )
    try:
        yield executor
    except BrokenProcessPool:
        raise ChildProcessError(
            "a worker process was killed, perhaps for lack of memory; run again with fewer --jobs"
        ) from None
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new worker inherits this, so that Ctrl-C during its imports prints no traceback."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(pipeline: Pipeline) -> None:
    global _workers_pipeline
    _workers_pipeline = pipeline
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A worker whose parent was killed would otherwise wait for ever."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _work_on(work: Callable[[Pipeline, Item], Result], item: Item) -> Result:
    return work(_workers_pipeline, item)
