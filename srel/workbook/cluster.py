"""Send joblib's work to a Dask scheduler."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from joblib import parallel_config

from srel.errors import DataError, RunError

_SECONDS = 5


@contextmanager
def connected(address: str) -> Iterator[None]:
    """Within this block, joblib's tasks run on the workers of the scheduler at `address`."""
    try:
        from distributed import Client
    except ImportError:
        raise DataError(
            '--scheduler needs Dask. In a clone of srel, run: pip install ".[dask]"'
        ) from None
    for name in ("distributed", "distributed.client"):  # a failure is reported below, in brief
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_SECONDS)
    except (OSError, ValueError, AssertionError):
        raise DataError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, and give "
            "the address that it prints, such as tcp://127.0.0.1:8786."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_SECONDS)
        except TimeoutError:
            raise DataError(
                f"The scheduler at {address} has no workers. Start some with `dask worker`."
            ) from None
        try:
            with parallel_config(backend="dask") as config:
                # Told of a single thread, joblib would do the work here and not on the cluster.
                threads = max(2, sum(client.nthreads().values()))
                config["backend"].effective_n_jobs = lambda _: threads
                yield
        except (DataError, RunError):
            raise
        except Exception as error:
            raise RunError(
                f"The Dask cluster at {address} failed ({type(error).__name__}: {error}). Check "
                "that it is up, with srel on every machine. Finished reports are kept: run the "
                "same command again for the rest."
            ) from None
