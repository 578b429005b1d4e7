import _thread
import os
import subprocess
import sys
import threading

import networkx as nx
import numpy as np
import pytest
from jupyter_client.manager import start_new_kernel

import circuit_nb as cn
from circuit_nb.runtime import jit, progress, threads
from circuit_nb.runtime.progress import Cancelled, Monitor, watching


class Interrupter(Monitor):
    """Acts once, while worker threads are running."""

    def __init__(self, action):
        super().__init__()
        self.action, self.before = action, set(threading.enumerate())
        self.workers = set()

    def show(self, labels, fraction):
        workers = set(threading.enumerate()) - self.before
        if workers and not self.workers and "Preparing kernels" not in labels:
            self.workers = workers
            self.action(self)


@pytest.fixture(scope="module")
def net():
    net = cn.load(nx.barabasi_albert_graph(30_000, 4, seed=1))
    cn.simulate(net, [0], runs=1)
    return net


# Each of these would run for many minutes, so a kernel that ignored the signal would still be alive.
ENDLESS = {
    "simulate": lambda net: cn.simulate(net, range(50), runs=2_000_000_000),
    "importance": lambda net: cn.CircuitModel(net, lam=1e-6).importance(),
    "circuit": lambda net: cn.select(net, 20_000, lam=1e-4, tol=1e-4),
    "circuit-paper": lambda net: cn.select(net, method="circuit-paper", lam=1e-7),
    "celf": lambda net: cn.select(net, method="celf", runs=100_000),
    "pmia": lambda net: cn.select(net, method="pmia", theta=1e-30),
}


@pytest.mark.parametrize("work", ENDLESS)
@pytest.mark.parametrize(
    ("action", "raised"),
    [
        (lambda monitor: monitor.cancelled.set(), Cancelled),
        (lambda monitor: _thread.interrupt_main(), KeyboardInterrupt),
    ],
    ids=["cancel", "ctrl-c"],
)
def test_running_kernels_stop(net, work, action, raised):
    monitor = Interrupter(action)
    with pytest.raises(raised), watching(monitor):
        ENDLESS[work](net)
    for worker in monitor.workers:
        worker.join(60)
    assert monitor.workers and not any(worker.is_alive() for worker in monitor.workers)


def test_a_jobs_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        threads.run_jobs([lambda _: 1, lambda _: 1 / 0, lambda _: 3])


def test_long_work_shows_a_bar_on_standard_error(monkeypatch, capsys):
    monkeypatch.setattr(progress, "SECONDS_BEFORE_BAR", 0)
    monkeypatch.delenv("CIRCUIT_NB_PROGRESS")
    cn.simulate(cn.load("karate-club"), [0])
    printed = capsys.readouterr()
    assert (printed.out, "%|" in printed.err) == ("", True)


def test_a_notebook_shows_a_bar_only_when_somebody_runs_it(monkeypatch):
    monkeypatch.delenv("CIRCUIT_NB_PROGRESS")
    cell = """
from circuit_nb.runtime import jit, progress
progress.SECONDS_BEFORE_BAR = 0
with progress.task("Working", 1) as work:
    work.advance()
"""
    manager, client = start_new_kernel()
    try:
        for attended in True, False:
            messages = []
            reply = client.execute_interactive(cell, allow_stdin=attended, output_hook=messages.append)
            printed = "".join(message["content"].get("text", "") for message in messages)
            assert (reply["content"]["status"], "%|" in printed) == ("ok", attended)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"cpu.max": "150000 100000\n"}, 2),
        ({"cpu.max": "max 100000\n"}, None),
        ({"cpu/cpu.cfs_quota_us": "100000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, None),
        ({}, None),
    ],
)
def test_a_containers_quota_is_read(tmp_path, files, cores):
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert threads.cpu_quota(tmp_path) == cores


def test_a_bad_thread_count_is_refused(monkeypatch):
    monkeypatch.setenv("CIRCUIT_NB_THREADS", "many")
    with pytest.raises(cn.CircuitError, match="CIRCUIT_NB_THREADS"):
        cn.select(cn.load("karate-club"))


def run_python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, env=os.environ | environment
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_importing_loads_nothing_heavy():
    assert (
        run_python("import sys, circuit_nb; print({'numpy', 'numba', 'ipywidgets'} & set(sys.modules))")
        == "set()"
    )


def test_kernels_run_where_no_cache_can_be_written():
    # Permissions do not bind root, so the refusal comes from the call by which numba probes a folder.
    code = """
import tempfile
def refuse(*args, **options): raise PermissionError
tempfile.TemporaryFile = refuse
import circuit_nb as cn
from circuit_nb.solver.sweeps import sweep
print(cn.select(cn.load('karate-club'), 1, method='pagerank').seeds, sweep.stats.cache_path)
"""
    assert run_python(code) == "[33] None"


def test_a_leaf_counts_no_references():
    """numba has no public switch for this, and an ordinary kernel pays an atomic operation an array."""

    def counts_references(decorate):
        scope = {}
        exec(
            "def either(a, b, first):\n    return (a if first else b)[1:].sum()", scope
        )  # without a file, never cached
        compiled = decorate(scope["either"])
        compiled(np.ones(4), np.ones(4), True)
        return "@NRT_" in compiled.inspect_llvm(compiled.signatures[0])

    assert counts_references(jit.kernel) and not counts_references(jit.leaf)
