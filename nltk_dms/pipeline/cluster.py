"""Running work on a Dask scheduler. ``docs/cluster.md`` says how to set one up."""

import pickle
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from nltk_dms.english.model import shipped_checksum
from nltk_dms.extras import require
from nltk_dms.version import __version__

if TYPE_CHECKING:  # Dask is an extra.
    from distributed import Client

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Result = TypeVar("Result")


class Release(NamedTuple):
    """What a worker must share with the client. The English model travels only by name."""

    version: str
    english_checksum: int | None  # None if the work needs no English model.


@contextmanager
def connected(address: str) -> Iterator["Client"]:
    """A client of the scheduler, once that has a worker."""
    distributed = require("distributed", "cluster")
    try:
        client = distributed.Client(address)
    except (OSError, ValueError) as error:
        raise ConnectionError(
            f"cannot reach a Dask scheduler at {address} ({error}); "
            "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
        ) from None
    with client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")  # That is the model, sent once.
        if not client.nthreads():
            warnings.warn(
                f"waiting for a worker; start one with: dask worker {address}", stacklevel=1
            )
            client.wait_for_workers(1)
        yield client


@contextmanager
def joblib_backend(address: str) -> Iterator[None]:
    """Send joblib's work to the cluster."""
    from joblib import parallel_config

    with connected(address), parallel_config(backend="dask"):
        yield


def results(
    work: Callable[[Shared, Item], Result],
    shared: Shared,
    items: Iterable[Item],
    address: str,
    uses_english: bool,
) -> Iterator[tuple[Item, Result | Exception]]:
    """Each item with `work(shared, item)`, or with the error that stopped that, as they finish."""
    items = list(items)
    if not items:
        return
    distributed = require("distributed", "cluster")
    expected = Release(__version__, shipped_checksum() if uses_english else None)
    with connected(address) as client:
        # A task, unlike scattered data, is run again if the workers that hold it die.
        held = client.submit(bytes, pickle.dumps(shared), pure=False)
        task = partial(_checked_task, work, expected=expected)
        waiting = {client.submit(task, held, item, pure=False): item for item in items}
        for future in distributed.as_completed(list(waiting)):
            if future.cancelled():
                raise ConnectionError(f"lost the scheduler at {address}; run again to go on")
            try:
                result = future.result()
            except Exception as error:
                result = error
            yield waiting.pop(future), result
            future.release()


def _checked_task(
    work: Callable[[Shared, Item], Result], held: bytes, item: Item, expected: Release
) -> Result:
    """Any worker may get a task, also one that has just joined, so each task checks its own."""
    if expected.version != __version__:
        raise ValueError(
            f"a worker has nltk-dms {__version__}; install {expected.version} on every worker"
        )
    if expected.english_checksum is not None and expected.english_checksum != shipped_checksum():
        raise ValueError(
            "a worker has another English model, by its checksum; install the client's build of "
            "nltk-dms on every worker, and restart them"
        )
    return work(_unpickled(held), item)


@lru_cache(maxsize=1)
def _unpickled(data: bytes) -> Any:
    return pickle.loads(data)
