"""Serial kernels on worker threads, while the calling thread stays free for progress and Ctrl-C."""

import functools
import math
import os
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from ..errors import InputError
from .jit import DONE, STOP, Signal, new_signal
from .progress import Progress, still_working

T = TypeVar("T")

SECONDS_BETWEEN_REPORTS = 0.05
_SECONDS_TO_WIND_DOWN = 0.5


def thread_count() -> int:
    """CIRCUIT_NB_THREADS, or else the cores that this process may really use."""
    setting = os.environ.get("CIRCUIT_NB_THREADS", "").strip()
    if not setting:
        return _usable_cores()
    if not setting.isdecimal() or int(setting) < 1:
        raise InputError(f"CIRCUIT_NB_THREADS must be a whole number of at least 1, not {setting!r}.")
    return int(setting)


@functools.cache
def _usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, cpu_quota(Path("/sys/fs/cgroup")) or cores)


def cpu_quota(cgroup: Path) -> int | None:
    """A Linux container's limit in cores, rounded up, under either version of cgroups."""
    for files in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        try:
            quota, period = map(int, " ".join((cgroup / file).read_text() for file in files).split())
        except (OSError, ValueError):
            continue
        if quota > 0 and period > 0:
            return math.ceil(quota / period)
    return None


def run_jobs(jobs: Sequence[Callable[[Signal], T]], progress: Progress | None = None) -> list[T]:
    """Run the jobs and return their results in order. Each counts its steps in its signal.

    Every call has threads of its own, so a short call never queues behind a long one.
    """
    signals = [new_signal() for _ in range(min(thread_count(), len(jobs)))]
    waiting = iter(enumerate(jobs))
    taking = threading.Lock()
    results: dict[int, T] = {}
    failures: list[BaseException] = []
    done_before = progress.done if progress else 0

    def stop() -> None:
        for signal in signals:
            signal[STOP] = 1

    def work(signal: Signal) -> None:
        try:
            while not signal[STOP]:
                with taking:
                    position, job = next(waiting, (0, None))
                if job is None:
                    return
                results[position] = job(signal)
        except BaseException as failure:
            failures.append(failure)
            stop()

    def report() -> None:
        if progress is None:
            still_working()
        else:
            progress.update(done_before + sum(int(signal[DONE]) for signal in signals))

    threads = [threading.Thread(target=work, args=(signal,), daemon=True) for signal in signals]
    try:
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join(SECONDS_BETWEEN_REPORTS)
            while thread.is_alive():
                report()
                thread.join(SECONDS_BETWEEN_REPORTS)
    except BaseException:
        stop()
        # A thread that is still compiling cannot answer; it stops as soon as its kernel starts.
        give_up = time.monotonic() + _SECONDS_TO_WIND_DOWN
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join(max(0.0, give_up - time.monotonic()))
        raise
    if failures:
        raise failures[0]
    report()
    return [results[position] for position in range(len(jobs))]


def split(count: int, parts: int) -> list[range]:
    """At most `parts` consecutive ranges of nearly equal length that cover range(count)."""
    parts = min(parts, count)
    return [range(count * part // parts, count * (part + 1) // parts) for part in range(parts)]
