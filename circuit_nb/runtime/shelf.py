"""Where a study's networks wait in each worker, under the study's token."""

import pickle
import threading
from pathlib import Path
from typing import Any

from .progress import Monitor


class Shelf(Monitor):
    """One study's large arguments in one process. Clearing it cancels the calls that still use it."""

    def __init__(self, items: list[Any], file: Path | None = None) -> None:
        super().__init__()
        self.items, self.file = items, file

    def show(self, labels: tuple[str, ...], fraction: float) -> None:
        if self.file is not None and not self.file.exists():
            self.cancelled.set()


class NotShelvedError(Exception):
    """The worker shares no disk with the caller, so it has to be sent the large arguments."""


_shelves: dict[str, Shelf] = {}
_shelving = threading.Lock()


def shelve(token: str, items: list[Any]) -> None:
    _shelves.setdefault(token, Shelf(items))


def clear_shelf(token: str) -> None:
    if shelf := _shelves.pop(token, None):
        shelf.cancelled.set()


def fetch(token: str, file: Path | None, items: list[Any] | None) -> Shelf:
    with _shelving:
        if token not in _shelves:
            # A plain executor cannot tell its workers that a study has ended, so the next one does.
            for old in [old for old in _shelves if old.startswith("file-")]:
                del _shelves[old]
            if items is not None:
                _shelves[token] = Shelf(items)
            elif file is not None and file.exists():
                # Written by the caller into a private folder: the same trust as the executor's own pickles.
                _shelves[token] = Shelf(pickle.loads(file.read_bytes()), file)
            else:
                raise NotShelvedError
        return _shelves[token]
