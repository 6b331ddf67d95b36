"""Running work on a Dask scheduler. ``docs/cluster.md`` says how to set one up."""

import pickle
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from nltk_dms import __version__
from nltk_dms.cli.terminal import say
from nltk_dms.extras import require

if TYPE_CHECKING:  # Dask is an extra.
    from distributed import Client

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Result = TypeVar("Result")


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
            say(f"Waiting for a worker; start one with: dask worker {address}")
            client.wait_for_workers(1)
        yield client


@contextmanager
def joblib_backend(address: str) -> Iterator[None]:
    """Send joblib's work to the cluster."""
    from joblib import parallel_config

    with connected(address), parallel_config(backend="dask"):
        yield


def results(
    work: Callable[[Shared, Item], Result], shared: Shared, items: Iterable[Item], address: str
) -> Iterator[tuple[Item, Result | Exception]]:
    """Each item with `work(shared, item)`, or with the error that stopped that, as they finish."""
    items = list(items)
    if not items:
        return
    distributed = require("distributed", "cluster")
    with connected(address) as client:
        # A task, unlike scattered data, is run again if the workers that hold it die.
        held = client.submit(_unpickled, pickle.dumps(shared), __version__, pure=False)
        waiting = {client.submit(work, held, item, pure=False): item for item in items}
        for future in distributed.as_completed(list(waiting)):
            if future.cancelled():
                raise ConnectionError(f"lost the scheduler at {address}; run again to go on")
            try:
                result = future.result()
            except Exception as error:
                result = error
            yield waiting.pop(future), result
            future.release()


def _unpickled(data: bytes, version: str) -> object:
    """The English model travels by name, so another release would tag with another model."""
    if version != __version__:
        raise ValueError(f"a worker has nltk-dms {__version__}; install {version} on every worker")
    return pickle.loads(data)
