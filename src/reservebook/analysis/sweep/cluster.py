"""A Dask cluster. The spec and the history are sent to it, so its workers need none of the user's files."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from typing import Any
from uuid import uuid4

from reservebook.analysis.sweep.job import Failure, Job, Outcome
from reservebook.analysis.sweep.processes import Batch
from reservebook.errors import ReservebookError
from reservebook.version import __version__

WAIT_SECONDS = 10


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        try:
            client.wait_for_workers(1, timeout=WAIT_SECONDS)
        except TimeoutError:
            raise ReservebookError(f"The Dask scheduler at {address} has no workers. Start some first.") from None
        self.size = self._require_this_version()

    def run(self, job: Job, batches: Sequence[Batch]) -> Iterator[tuple[int, Outcome]]:
        """Each scenario's outcome as its batch finishes. Those that the cluster loses are failures."""
        try:
            # Each worker keeps its copy, and so its cache, from one batch to the next.
            [shared] = self._client.scatter([job.portable()], broadcast=True, hash=False, direct=False)
            futures = {self._client.submit(_run, shared, own, key=f"sweep-{uuid4()}"): own for own in batches}
        except (OSError, RuntimeError) as error:
            raise ReservebookError(f"Cannot send the sweep to {self._address}: {error}") from None
        for future in import_module("distributed").as_completed(futures, loop=self._client.loop):
            try:
                outcomes = future.result()
            except Exception as error:
                # Without the task's name, batches lost for one cause are reported as one.
                cause = " ".join(str(error).replace(future.key, "the task").split())
                lost = Failure(f"The cluster lost it: {type(error).__name__}: {cause}")
                outcomes = [(position, lost) for position, _ in futures[future]]
            yield from outcomes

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


def _run(job: Job, batch: Batch) -> list[tuple[int, Outcome]]:
    return [(position, job.run(scenario)) for position, scenario in batch]
