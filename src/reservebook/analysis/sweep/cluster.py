"""A Dask cluster. The spec and the history are sent to it, so its workers need none of the user's files."""

import pickle
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from importlib.util import find_spec
from typing import Any
from uuid import uuid4

from reservebook.analysis.sweep.job import Failure, Job, ScenarioOutcome
from reservebook.analysis.sweep.processes import Batch
from reservebook.errors import ReservebookError
from reservebook.version import __version__

WAIT_SECONDS = 10
# How long a cluster that has lost every worker is given to get one back.
RETURN_SECONDS = 60
_POLL_SECONDS = 0.02
_Outcomes = list[tuple[int, ScenarioOutcome]]


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        try:
            client.wait_for_workers(1, timeout=WAIT_SECONDS)
        except TimeoutError:
            raise ReservebookError(f"The Dask scheduler at {address} has no workers. Start some first.") from None
        self.size = self._require_this_version()

    def run(self, job: Job, batches: Sequence[Batch]) -> Iterator[tuple[int, ScenarioOutcome]]:
        """Each scenario's outcome as its batch finishes. Those that the cluster loses are failures."""
        futures = self._submit(job, batches)
        for future, found in self._finished(list(futures)):
            batch = futures.pop(future)
            if isinstance(found, Exception):
                # Without the task's name, batches lost for one cause are reported as one.
                said = " ".join(str(found).replace(future.key, "the task").split())
                yield from _lost(batch, f"{type(found).__name__}: {said}")
            else:
                yield from found
        for batch in futures.values():
            yield from _lost(batch, f"it had no worker for {RETURN_SECONDS} seconds")

    def _submit(self, job: Job, batches: Sequence[Batch]) -> dict[Any, Batch]:
        sent = pickle.dumps(job.portable(), pickle.HIGHEST_PROTOCOL)
        try:
            # Scattered data dies with its worker, while the scheduler keeps a task and can run it again.
            # Each worker keeps its copy of the result, and so its cache, from one batch to the next.
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                shared = self._client.submit(pickle.loads, sent, key=f"job-{uuid4()}")
            return {self._client.submit(_run, shared, own, key=f"sweep-{uuid4()}"): own for own in batches}
        except (OSError, RuntimeError) as error:
            raise ReservebookError(f"Cannot send the sweep to {self._address}: {error}") from None

    def _finished(self, futures: list[Any]) -> Iterator[tuple[Any, _Outcomes | Exception]]:
        """Each future with what it gave. Dask would wait for ever for a worker, so this gives up on the rest."""
        waiting = import_module("distributed").as_completed(futures, loop=self._client.loop)
        asked = alive = time.monotonic()
        while not waiting.is_empty() and time.monotonic() - alive < RETURN_SECONDS:
            if waiting.has_ready():
                future = next(waiting)
                if (found := _fetched(future)) is not None:
                    yield future, found
                    alive = time.monotonic()
                    continue
                waiting.add(future)
            if time.monotonic() - asked < 1:
                time.sleep(_POLL_SECONDS)
            else:
                with suppress(Exception):
                    alive = time.monotonic() if self._client.nthreads() else alive
                asked = time.monotonic()

    def _require_this_version(self) -> int:
        """The number of workers, once all are known to compute as this process does."""

        # Nested, so that it is sent whole to a process that could not import it.
        def installed() -> str:
            try:
                from reservebook.version import __version__ as found
            except ImportError:
                return "no reservebook"
            return f"reservebook {found}"

        workers = self._client.run(installed)
        found = {"the scheduler": self._client.run_on_scheduler(installed)}
        found |= {f"the worker {address}": version for address, version in workers.items()}
        for who, version in found.items():
            if version != f"reservebook {__version__}":
                raise ReservebookError(
                    f"On the cluster, {who} has {version}. Install reservebook {__version__} on all its machines."
                )
        return len(workers)


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    if find_spec("distributed") is None:
        raise ReservebookError(
            "--scheduler needs Dask. Install reservebook with its extra 'cluster', "
            "or run: python -m pip install 'dask[distributed]'"
        )
    # Given no address, Dask would start a cluster of its own.
    if not address.strip():
        raise ReservebookError("--scheduler needs an address, such as tcp://HOST:8786.")
    try:
        client = import_module("distributed").Client(address, timeout=WAIT_SECONDS, set_as_default=False)
    except (ValueError, TypeError, RuntimeError) as error:
        raise ReservebookError(f"Cannot use '{address}' as a scheduler's tcp://HOST:PORT: {error}") from None
    except OSError:
        raise ReservebookError(
            f"No Dask scheduler answered at {address} within {WAIT_SECONDS} seconds. "
            "Check the address, or leave out --scheduler to use this machine."
        ) from None
    try:
        yield Cluster(client, address)
    finally:
        client.close()


def _fetched(future: Any) -> _Outcomes | Exception | None:
    """None if nothing arrives in time, as when a worker is lost after finishing a batch and before handing it over."""
    try:
        outcomes: _Outcomes = future.result(timeout=RETURN_SECONDS)
    except Exception as error:
        return None if isinstance(error, TimeoutError) and future.status != "error" else error
    return outcomes


def _lost(batch: Batch, cause: str) -> _Outcomes:
    return [(position, Failure(f"The cluster lost it: {cause}")) for position, _ in batch]


def _run(job: Job, batch: Batch) -> _Outcomes:
    return [(position, job.run(scenario)) for position, scenario in batch]
