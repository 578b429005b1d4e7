import multiprocessing
import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from distributed import Client, LocalCluster

import circuit_nb as cn
from circuit_nb.runtime import shelf
from circuit_nb.runtime.executors import Call, run_calls
from circuit_nb.runtime.progress import Cancelled, Monitor, watching

NET = cn.load("les-miserables")


def process_pool():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "dask":
        yield request.getfixturevalue("client")
    else:
        with ThreadPoolExecutor(2) if request.param == "threads" else process_pool() as pool:
            yield pool


def test_results_equal_the_local_ones_exactly(executor):
    values, nets = dict(zip(NET.nodes, np.linspace(0.1, 3, 77), strict=True)), [NET, cn.load("karate-club")]
    studies = [
        lambda **where: cn.simulate(NET, ["Valjean", "Myriel"], runs=30_001, values=values, **where),
        lambda **where: cn.compare(
            nets, 4, methods=["circuit", "opim", "random"], runs=500, model="lt", **where
        ),
        lambda **where: cn.sweep_lambda(NET, 4, lams=[0.1, 1], baselines=["degree"], runs=500, **where),
    ]
    for study in studies:
        there, here = (
            study(**where).to_frame().drop(columns="seconds", errors="ignore")
            for where in ({"executor": executor}, {})
        )
        assert len(there) and there.equals(here)
    assert studies[0](executor=executor) == studies[0]()


def test_a_workers_warning_is_issued_once(executor):
    net = cn.load("karate-club", probabilities=0.5)
    with pytest.warns(cn.CircuitWarning, match="Assumption 1") as caught:
        cn.sweep_lambda(net, 2, lams=[0.1, 0.2, 0.3], baselines=[], runs=10, executor=executor)
    assert len(caught) == 1


class Parcel:
    """Notes each process that unpickles it."""

    def __init__(self, log):
        self.log = log

    def __setstate__(self, state):
        vars(self).update(state)
        with open(self.log, "a") as file:
            print(os.getpid(), file=file)


def process_id(parcel):
    return os.getpid()


def test_the_network_reaches_each_worker_once(executor, tmp_path):
    log = tmp_path / "arrivals"
    log.touch()
    parcel = Parcel(log)
    workers = set(run_calls("", [Call(process_id, parcel, ())] * 40, executor)) - {os.getpid()}
    arrivals = list(map(int, log.read_text().split()))
    assert [arrivals.count(worker) for worker in workers] == [1] * len(workers)
    assert workers or isinstance(executor, ThreadPoolExecutor)


def test_a_worker_on_another_disk_is_sent_the_network(monkeypatch):
    monkeypatch.setattr(Path, "write_bytes", lambda *_: None)
    with process_pool() as pool:
        assert run_calls("", [Call(len, "abc", ())] * 3, pool) == [3] * 3


def test_progress_shows_and_cancelling_frees_the_workers(executor):
    class StopAfterOne(Monitor):
        def show(self, labels, fraction):
            if fraction > 0:
                self.cancelled.set()

        def publish(self, partial):
            self.partial = partial

    monitor, endless = StopAfterOne(), ["a", "b"]
    with pytest.raises(Cancelled), watching(monitor):
        options = {label: {"runs": 100_000_000} for label in endless}
        methods = {"degree": "degree"} | dict.fromkeys(endless, "celf")
        cn.compare(cn.load("karate-club"), methods=methods, options=options, runs=10, executor=executor)
    assert [entry.method for entry in monitor.partial.entries] == ["degree"]
    assert [executor.submit(abs, -number).result(60) for number in range(4)] == [0, 1, 2, 3]
    assert not shelf._shelves


class EndsItsWorkerOnce:
    __name__ = "fragile"

    def __init__(self, marker):
        self.marker = marker

    def __call__(self, net, k):
        if not self.marker.exists():
            self.marker.touch()
            os._exit(1)
        return net.nodes[:k]


def comparison_that_loses_a_worker(marker, executor):
    options = {"methods": ["circuit", EndsItsWorkerOnce(marker), "degree", "pagerank"], "runs": 500}
    there = cn.compare(NET, 3, executor=executor, **options)
    assert marker.exists() and {entry.status for entry in there.entries} == {"done"}
    return there.to_frame(), cn.compare(NET, 3, **options).to_frame()


def test_a_lost_dask_worker_loses_nothing(client, tmp_path):
    there, here = comparison_that_loses_a_worker(tmp_path / "ended", client)
    assert there.equals(here)


def test_a_broken_process_pool_loses_nothing(tmp_path):
    with process_pool() as pool, pytest.warns(cn.CircuitWarning, match="lost a worker"):
        there, here = comparison_that_loses_a_worker(tmp_path / "ended", pool)
    assert there.equals(here)


def test_a_method_that_cannot_be_sent_fails_alone():
    lock = threading.Lock()
    with process_pool() as pool, pytest.warns(cn.CircuitWarning, match="failed"):
        result = cn.compare(NET, 2, methods=[lambda net, k: lock, "degree"], runs=10, executor=pool)
    assert [entry.status for entry in result.entries] == ["failed", "done"]
