"""Work off the main thread, one job at a time, in which the newest request wins."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol
from weakref import WeakSet

from numba.core import event

from ...errors import collecting_warnings
from ...runtime.progress import Monitor, watching

COMPILING = "Compiling kernels. Only the first run waits for this."
_SECONDS_BETWEEN_REPORTS = 0.2


@contextmanager
def surviving(what: str) -> Iterator[None]:
    """Log a failure and go on: neither the screen nor a user's observer may bring a panel's thread down."""
    try:
        yield
    except (Exception, SystemExit):
        logging.getLogger(__name__).exception("%s failed.", what)


class Job(Monitor):
    """One piece of work, with the settings and the network's recipe as they were at its start."""

    def __init__(
        self, work: Callable[["Job"], None], settings: dict[str, Any], recipe: dict[str, Any], owner: "Owner"
    ) -> None:
        super().__init__()
        self.work, self.settings, self.recipe = work, settings, recipe
        self.inherited: list[str] = []  # the warnings of a job that led to this one
        self._collected: list[str] = []
        self.on_partial: Callable[[Any], None] = lambda _: None
        self.progress: tuple[str, float] = (COMPILING if _compiler.depth else "Working", 0)
        self.slow = False  # whether it has lasted long enough to report
        self.shown = False  # whether any of its outcome is on screen
        self._owner = owner
        self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_REPORTS

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.inherited, *self._collected]))

    def show(self, labels: tuple[str, ...], fraction: float) -> None:
        if time.monotonic() >= self._quiet_until and not _compiler.depth:
            self.report(": ".join(labels), fraction)

    def report(self, label: str, fraction: float) -> None:
        self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        self.progress, self.slow = (label, fraction), True
        with surviving("Showing progress"):
            self._owner._job_moved(self)

    def publish(self, partial: Any) -> None:
        self.on_partial(partial)

    def run(self) -> BaseException | None:
        try:
            with watching(self), collecting_warnings() as self._collected:
                self.work(self)
        except BaseException as error:
            return None if self.cancelled.is_set() else error
        return None


class Owner(Protocol):
    def _job_moved(self, job: Job) -> None: ...

    def _job_ended(self, job: Job, error: BaseException | None) -> None: ...


class Runner:
    """Runs jobs on one thread, which lives only while there are some. Callers hold `lock`."""

    def __init__(self, lock: threading.RLock, owner: Owner) -> None:
        self._changed = threading.Condition(lock)
        self._owner = owner
        self._running: Job | None = None
        self._next: Job | None = None
        self._has_thread = False

    @property
    def job(self) -> Job | None:
        """The newest job that is still wanted. A cancelled one is not, though it may be slow to stop."""
        job = self._next or self._running
        return None if job is None or job.cancelled.is_set() else job

    def submit(self, job: Job, *, preempt: bool = True) -> None:
        """Run `job` next, in place of any that waits; if `preempt`, stop the running one too."""
        if preempt:
            self.cancel()
        self._next = job
        _compiler.watch(job)
        if not self._has_thread:
            threading.Thread(target=self._serve, name="circuit_nb panel", daemon=True).start()
            self._has_thread = True

    def cancel(self) -> None:
        for job in filter(None, (self._running, self._next)):
            job.cancelled.set()
        self._next = None
        self._changed.notify_all()

    def wait(self, timeout: float) -> bool:
        return self._changed.wait_for(lambda: self.job is None, timeout)

    def _serve(self) -> None:
        while True:
            with self._changed:
                job, self._next = self._next, None
                self._running, self._has_thread = job, job is not None
            if job is None:
                return
            error = job.run()
            with self._changed:
                self._running = None
                if not job.cancelled.is_set():
                    with surviving("Showing the end of the work"):
                        self._owner._job_ended(job, error)
                self._changed.notify_all()


class _Compiler(event.Listener):
    """Tells running jobs when numba compiles, which it does only for kernels that are not cached."""

    def __init__(self) -> None:
        self.depth = 0
        self._jobs: WeakSet[Job] = WeakSet()
        self._lock = threading.Lock()

    def watch(self, job: Job) -> None:
        with self._lock:
            self._jobs.add(job)

    def on_start(self, _: event.Event) -> None:
        self.depth += 1
        if self.depth == 1:
            with self._lock:
                jobs = list(self._jobs)
            for job in jobs:
                job.report(COMPILING, 0)

    def on_end(self, _: event.Event) -> None:
        self.depth -= 1


_compiler = _Compiler()
event.register("numba:compile", _compiler)
