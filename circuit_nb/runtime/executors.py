"""Running calls on a `concurrent.futures` executor or a Dask client.

A call's large argument, the network, is not sent with it. It reaches each worker once, and waits
there on a shelf under the study's token.
"""

import pickle
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError, collecting_warnings, warn
from .progress import Cancelled, Progress, task, watching
from .shelf import NotShelvedError, clear_shelf, fetch, shelve

_SECONDS_BETWEEN_POLLS = 0.01


class Call(NamedTuple):
    """function(large, *arguments)"""

    function: Callable[..., Any]
    large: Any
    arguments: tuple[Any, ...]
    label: str = ""


def _work(
    token: str,
    file: Path | None,
    items: list[Any] | None,
    position: int,
    function: Callable[..., Any],
    arguments: Callable[[], tuple[Any, ...]],
) -> tuple[Any, list[str]] | None:
    shelf = fetch(token, file, items)
    with suppress(Cancelled), watching(shelf), collecting_warnings() as warnings:
        return function(shelf.items[position], *arguments()), warnings
    return None


class _Sealed:
    """Keeps Dask from searching the arguments for tasks of its own, and rebuilding them."""

    def __init__(self, content: tuple[Any, ...]) -> None:
        self._content = content

    def __call__(self) -> tuple[Any, ...]:
        return self._content


def _is_dask(executor: object) -> bool:
    return "distributed" in sys.modules and isinstance(executor, sys.modules["distributed"].Client)


def check_executor(executor: Any) -> Any:
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputError(
            f"executor must be a concurrent.futures executor or a Dask client, not {executor!r}."
        )
    return executor


@contextmanager
def _sharing(executor: Any, items: list[Any]) -> Iterator[tuple[str, Path | None]]:
    token = uuid.uuid4().hex
    if _is_dask(executor):
        from .dask_shelf import on_every_worker

        with on_every_worker(executor, token, items):
            yield token, None
    elif isinstance(executor, ThreadPoolExecutor):
        shelve(token, items)
        try:
            yield token, None
        finally:
            clear_shelf(token)
    else:
        with tempfile.TemporaryDirectory(prefix="circuit-nb-", ignore_cleanup_errors=True) as folder:
            file = Path(folder, "networks")
            file.write_bytes(pickle.dumps(items, pickle.HIGHEST_PROTOCOL))
            yield f"file-{token}", file


def _run_here(call: Call) -> Any:
    with ExitStack() as stack:
        if call.label:
            stack.enter_context(task(call.label))
        return call.function(call.large, *call.arguments)


def _run_there(
    calls: Sequence[Call],
    executor: Any,
    progress: Progress,
    finish: Callable[[int, Any], None],
    on_error: Callable[[int, Exception], Any] | None,
) -> None:
    items = list({id(call.large): call.large for call in calls}.values())
    positions = {id(item): position for position, item in enumerate(items)}
    options = {"pure": False} if _is_dask(executor) else {}
    pending: dict[int, Any] = {}

    with _sharing(executor, items) as (token, file):

        def submit(number: int, payload: list[Any] | None = None) -> None:
            function, large, arguments, _ = calls[number]
            task_arguments = token, file, payload, positions[id(large)], function, _Sealed(arguments)
            pending[number] = executor.submit(_work, *task_arguments, **options)

        try:
            for number in range(len(calls)):
                submit(number)
            while pending:
                for number in [number for number, future in pending.items() if future.done()]:
                    try:
                        result, warnings = pending.pop(number).result()
                    except NotShelvedError:
                        submit(number, items)
                        continue
                    except Exception as error:
                        if on_error is None or isinstance(error, BrokenExecutor):
                            raise
                        result, warnings = on_error(number, error), []
                    for message in warnings:
                        warn(message)
                    finish(number, result)
                progress.advance(0)
                time.sleep(_SECONDS_BETWEEN_POLLS if pending else 0)
        finally:
            for future in pending.values():
                future.cancel()


def run_calls(
    label: str,
    calls: Sequence[Call],
    executor: Any = None,
    *,
    on_result: Callable[[dict[int, Any]], None] | None = None,
    on_error: Callable[[int, Exception], Any] | None = None,
) -> list[Any]:
    """The calls' results in order, from `executor` or from this thread. Each warning is issued once.

    `on_result` sees the results so far, by position. `on_error` stands in for a call that an executor
    could not run, such as one that cannot be pickled.
    """
    results: dict[int, Any] = {}

    def finish(number: int, result: Any) -> None:
        results[number] = result
        if on_result:
            on_result(results)
        progress.advance()

    with collecting_warnings() as warnings, task(label, len(calls)) as progress:
        if executor is not None:
            try:
                _run_there(calls, executor, progress, finish, on_error)
            except BrokenExecutor:
                warn("The executor lost a worker and cannot go on, so the rest of the work was done here.")
        for number, call in enumerate(calls):
            if number not in results:
                finish(number, _run_here(call))
    for message in warnings:
        warn(message)
    return [results[number] for number in range(len(calls))]
