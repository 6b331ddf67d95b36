"""Running independent fits, in processes if the user asks for several."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from joblib import Parallel, delayed
from tqdm import tqdm

Result = TypeVar("Result")


def run_all(
    jobs: Sequence[Callable[[], Result]], name: str, n_jobs: int, progress: bool
) -> Iterator[Result]:
    """The jobs' results, in order, with a progress bar of this name."""
    results = Parallel(n_jobs, return_as="generator")(delayed(job)() for job in jobs)
    yield from tqdm(results, desc=name, total=len(jobs), unit="model", disable=not progress)
