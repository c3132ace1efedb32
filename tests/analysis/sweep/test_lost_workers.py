import os
import time
from contextlib import nullcontext

import pytest

from reservebook.analysis.sweep import cluster
from reservebook.api.sweep import sweep
from tests.analysis.sweep.small_case import write_case
from tests.analysis.sweep.test_workers import loopback_cluster


@pytest.fixture
def case(tmp_path):
    return write_case(tmp_path)


def test_a_worker_that_is_killed_and_comes_back_loses_nothing(case):
    with loopback_cluster(1) as own:
        [nanny] = own.workers.values()
        killed = nanny.pid
        frame = sweep(
            *case,
            vary={"adder": range(300)},
            scheduler=own.scheduler_address,
            on_progress=lambda done, total: done == 2 and os.kill(killed, 9),
        )
        assert nanny.pid != killed
    assert frame["standby"].tolist() == [adder / 4 for adder in range(300)]


def test_a_worker_that_never_comes_back_is_not_waited_for(case, monkeypatch):
    def stop_the_worker(done, total):
        if done == 2:
            monkeypatch.setattr(cluster, "RETURN_SECONDS", 2)
            own.scale(0)

    with loopback_cluster(1) as own, pytest.warns(UserWarning, match="The cluster lost it"):
        frame = sweep(*case, vary={"adder": range(5000)}, scheduler=own.scheduler_address, on_progress=stop_the_worker)
    assert 2 <= len(frame.dropna()) < 5000


@pytest.mark.parametrize("comes_back", [False, True])
def test_a_worker_lost_between_finishing_and_handing_over_is_not_waited_for(case, monkeypatch, comes_back):
    def wait_until(holds):
        deadline = time.monotonic() + 120
        while not holds():
            assert time.monotonic() < deadline, "The cluster never reached the state that the test needs."
            time.sleep(0.02)

    def lose_the_finished_batches(done, total):
        if done == 2:
            tasks = [task for key, task in list(own.scheduler.tasks.items()) if key.startswith("sweep-")]
            wait_until(lambda: all(task.state == "memory" for task in tasks))
            own.scale(0)
            wait_until(lambda: not own.workers and not own.scheduler.workers)
            if comes_back:
                own.scale(1)
            else:
                monkeypatch.setattr(cluster, "RETURN_SECONDS", 2)

    lost = nullcontext() if comes_back else pytest.warns(UserWarning, match="it had no worker for 2 seconds")
    with loopback_cluster(1) as own, lost:
        vary = {"adder": range(40)}
        frame = sweep(*case, vary=vary, scheduler=own.scheduler_address, on_progress=lose_the_finished_batches)
    found = frame.dropna()
    assert len(found) == 40 if comes_back else 2 <= len(found) < 40
    assert found["standby"].tolist() == [position / 4 for position in found.index]
