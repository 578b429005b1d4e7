"""Putting a study's networks on every Dask worker. Imported only when a Dask client is used."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from distributed import Client, WorkerPlugin

from .shelf import clear_shelf, shelve


class _ShelfPlugin(WorkerPlugin):
    """Unlike scattered data, a plugin outlives the workers: the scheduler hands it to each new one."""

    def __init__(self, token: str, items: list[Any]) -> None:
        self.token, self.items = token, items

    def setup(self, worker: Any) -> None:
        shelve(self.token, self.items)

    def teardown(self, worker: Any) -> None:
        clear_shelf(self.token)


@contextmanager
def on_every_worker(client: Client, token: str, items: list[Any]) -> Iterator[None]:
    name = f"circuit-nb-{token}"
    client.register_plugin(_ShelfPlugin(token, items), name=name)
    try:
        yield
    finally:
        client.unregister_worker_plugin(name)
