"""How a table was understood, for whoever watches a load. It is kept even if the table is refused."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

ROWS_SHOWN = 6


@dataclass
class Preview:
    names: list[str] = field(default_factory=list)  # one for each column, empty without a header
    rows: list[list[str]] = field(default_factory=list)
    layout: str | None = None
    roles: dict[int, str] = field(default_factory=dict)  # "source", "target", "weight" or "direction"
    is_block: bool = False  # whether the cells are a matrix, whose columns are not chosen
    doubts: list[str] = field(default_factory=list)  # about a source of any kind


_watched: ContextVar[Preview | None] = ContextVar("watched", default=None)


@contextmanager
def watching(preview: Preview) -> Iterator[None]:
    token = _watched.set(preview)
    try:
        yield
    finally:
        _watched.reset(token)


def current() -> Preview:
    """The preview to fill in, which is thrown away if nobody watches."""
    return _watched.get() or Preview()
