"""Progress, cancelling and time limits.

Long work opens a `task` and reports to it often. Each report reaches the current `Monitor`, and is
the point at which the work can be stopped. Without a monitor, a text bar appears on standard error.
"""

import math
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from ..errors import CircuitError

SECONDS_BEFORE_BAR = 1.0


class Cancelled(BaseException):
    """The monitor was cancelled. Like KeyboardInterrupt, it passes through `except Exception`."""


class TimeLimitError(CircuitError):
    """Work inside `time_limit` took too long."""


class Monitor:
    """Watches work silently. Its methods are called on the thread that started the work."""

    def __init__(self) -> None:
        self.cancelled = threading.Event()

    def show(self, labels: tuple[str, ...], fraction: float) -> None:
        """The open tasks, outermost first, and how much of the innermost is done."""

    def publish(self, partial: Any) -> None:
        """The result so far of an experiment, each time that it grows."""

    def close(self) -> None:
        """The outermost task has ended."""


class TextBar(Monitor):
    """A tqdm bar for work that lasts; CIRCUIT_NB_PROGRESS=0 turns it off."""

    def __init__(self) -> None:
        super().__init__()
        self._started = time.monotonic()
        self._bar: Any = None

    def show(self, labels: tuple[str, ...], fraction: float) -> None:
        if self._bar is None:
            too_soon = time.monotonic() - self._started < SECONDS_BEFORE_BAR
            if too_soon or os.environ.get("CIRCUIT_NB_PROGRESS") == "0" or _in_unattended_notebook():
                return
            from tqdm import tqdm

            layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
            # A notebook would keep an empty red band where standard error was written.
            in_notebook = "ipykernel" in type(sys.stdout).__module__
            stream = sys.stdout if in_notebook else sys.stderr
            seconds = 0.2 if in_notebook or stream.isatty() else 5  # a log keeps every update
            self._bar = tqdm(
                total=1.0, file=stream, mininterval=seconds, leave=False, miniters=0, bar_format=layout
            )
        self._bar.set_description_str(": ".join(labels), refresh=False)
        self._bar.n = fraction
        self._bar.last_print_n = 0
        self._bar.update(0)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


def _in_unattended_notebook() -> bool:
    """Whether nbconvert or its like runs this cell, and would keep the bar in the page that it writes.

    Such a runner tells the kernel that nobody is there to answer `input()`.
    """
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    request = getattr(shell, "parent_header", None) or {}
    return request.get("content", {}).get("allow_stdin") is False


_monitor: ContextVar[Monitor | None] = ContextVar("monitor", default=None)
_progress: "ContextVar[Progress | None]" = ContextVar("progress", default=None)
_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


@contextmanager
def _holding(variable: ContextVar[Any], value: object) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


@contextmanager
def watching(monitor: Monitor) -> Iterator[None]:
    """Send the progress of all work in this block to `monitor`."""
    with _holding(_monitor, monitor):
        yield


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Work in this block raises TimeLimitError at its first report after `seconds`."""
    with _holding(_deadline, math.inf if seconds is None else time.monotonic() + seconds):
        yield


def checkpoint() -> None:
    """Raise if the current work was cancelled or is out of time."""
    monitor = _monitor.get()
    if monitor is not None and monitor.cancelled.is_set():
        raise Cancelled
    if time.monotonic() > _deadline.get():
        raise TimeLimitError("The time limit was passed.")


def still_working() -> None:
    """Report to the innermost task from a step that cannot say how far it has come."""
    progress = _progress.get()
    if progress is None:
        checkpoint()
    else:
        progress.advance(0)


def publish(partial: object) -> None:
    monitor = _monitor.get()
    if monitor is not None:
        monitor.publish(partial)


class Progress:
    """How far one task has come."""

    def __init__(self, monitor: Monitor, labels: tuple[str, ...], total: float) -> None:
        self._monitor, self.labels = monitor, labels
        self.total = total
        self.done: float = 0

    def update(self, done: float) -> None:
        self.done = done
        checkpoint()
        self._monitor.show(self.labels, min(1.0, done / self.total) if self.total else 0.0)

    def advance(self, amount: float = 1) -> None:
        self.update(self.done + amount)


@contextmanager
def task(label: str, total: float = 0) -> Iterator[Progress]:
    """Open a piece of work of `total` steps. Tasks nest."""
    monitor = _monitor.get() or TextBar()
    outer = _progress.get()
    progress = Progress(monitor, (*(outer.labels if outer else ()), label), total)
    try:
        with watching(monitor), _holding(_progress, progress):
            progress.update(0)
            yield progress
    finally:
        if not outer:
            monitor.close()
