"""Doing a job's work in several processes, in order and with bounded memory."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from nltk_dms.cli.tag.job import Job

T = TypeVar("T")
R = TypeVar("R")

_AHEAD = 3  # Items for each process, so that none waits for the writer.
_job: Job  # In a worker: it arrives once, not with every item.


def results(
    work: Callable[[Job, T], R], job: Job, items: Iterable[T], processes: int
) -> Iterator[tuple[T, R]]:
    """Each item with its result. Unlike joblib, this stops reading when the writer is slow."""
    if processes == 1:
        yield from ((item, work(job, item)) for item in items)
        return
    # Imported here since they would add a tenth to the time of a short run.
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(processes, get_context("spawn"), _start, (job,))
    waiting: deque[tuple[T, Any]] = deque()
    try:
        for item in items:
            with _interrupts_held():
                waiting.append((item, pool.submit(_do, work, item)))
            while waiting and (len(waiting) >= _AHEAD * processes or waiting[0][1].done()):
                first, future = waiting.popleft()
                yield first, future.result()
        yield from ((item, future.result()) for item, future in waiting)
    except BrokenProcessPool:
        raise ChildProcessError(
            "a worker process was killed, perhaps for lack of memory; run again with fewer --jobs"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new worker inherits this, so that Ctrl-C during its imports prints no traceback."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows.
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(job: Job) -> None:
    global _job
    _job = job
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    """A worker whose parent was killed would otherwise wait for ever."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)


def _do(work: Callable[[Job, T], R], item: T) -> R:
    return work(_job, item)
