"""Worker processes on this machine.

Each is a fresh interpreter that runs this module. `multiprocessing` would either fork a process that has threads,
or import the caller's script again, which starts the sweep anew unless the script guards against it.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue

from reservebook.analysis.sweep.job import Failure, Job, Outcome
from reservebook.analysis.sweep.scenarios import Scenario

# Scenarios that run one after another, each with its position in the sweep.
Batch = Sequence[tuple[int, Scenario]]
_START = f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); from {__name__} import serve; serve()"


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_in_processes(job: Job, batches: Sequence[Batch], count: int) -> Iterator[tuple[int, Outcome]]:
    """Each scenario's outcome as it finishes. A process that dies takes one scenario with it, and is replaced."""
    setup = pickle.dumps(sys.path) + pickle.dumps(job.portable(), pickle.HIGHEST_PROTOCOL)
    waiting, finished = deque(batches), SimpleQueue[tuple[int, Outcome]]()
    workers = [_Worker(setup) for _ in range(min(count, len(batches)))]

    def work(worker: _Worker) -> None:
        with suppress(IndexError):
            while True:
                for position, scenario in waiting.popleft():
                    finished.put((position, worker.run(scenario)))
        worker.stop()

    with ThreadPoolExecutor(len(workers)) as threads:
        try:
            for worker in workers:
                threads.submit(work, worker)
            for _ in range(sum(map(len, batches))):
                yield finished.get()
        finally:
            waiting.clear()
            for worker in workers:
                worker.dismiss()


class _Worker:
    def __init__(self, setup: bytes) -> None:
        self._setup = setup
        self._process: subprocess.Popen[bytes] | None = None
        self._is_dismissed = False

    def run(self, scenario: Scenario) -> Outcome:
        if self._is_dismissed:
            return Failure("The sweep was stopped.")
        try:
            if self._process is None:
                # In a session of its own, Ctrl-C reaches only the parent, which then ends its workers.
                pipe = subprocess.PIPE
                command = [sys.executable, "-P", "-c", _START]
                self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True)
                self._send(self._setup)
            self._send(pickle.dumps(scenario))
            assert self._process.stdout
            outcome: Outcome = pickle.load(self._process.stdout)
        except Exception as error:
            self.stop()
            cause = str(error) if isinstance(error, OSError) else "it may have run out of memory"
            return Failure(f"Its worker process stopped ({cause}). Try fewer --workers.")
        return outcome

    def dismiss(self) -> None:
        """From any thread: give up the scenario in hand, and take no more."""
        self._is_dismissed = True
        if process := self._process:
            process.kill()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()

    def _send(self, message: bytes) -> None:
        assert self._process and self._process.stdin
        self._process.stdin.write(message)
        self._process.stdin.flush()


def serve() -> None:
    """Read a job, and then answer each scenario with its outcome, until the parent goes."""
    answers = os.fdopen(os.dup(1), "wb")
    # Whatever a step prints must not get among the answers.
    os.dup2(2, 1)
    # A scenario leaves few cycles, so frequent collection only costs time.
    gc.set_threshold(100_000)
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError), answers:
        job: Job = pickle.load(sys.stdin.buffer)
        while True:
            pickle.dump(job.run(pickle.load(sys.stdin.buffer)), answers)
            answers.flush()
