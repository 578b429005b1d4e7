"""What the catalogue knows of a network."""

from collections.abc import Callable
from typing import NamedTuple


class Pinned(NamedTuple):
    """A public file."""

    file: str
    url: str
    sha256: str  # of the unpacked content, since public copies differ in their wrapper


class Entry(NamedTuple):
    nodes: int
    arcs: int
    directed: bool
    description: str
    credit: str  # with the terms of use, where the source states them
    generator: str = ""  # the networkx function, for a network that needs no file
    files: tuple[Pinned, ...] = ()
    # From the files' contents to node-link JSON, for a study that keeps to no format of ours.
    translate: Callable[..., bytes] | None = None

    @property
    def is_pinned(self) -> bool:
        """Whether checksums vouch for all the files."""
        return all(pinned.sha256 for pinned in self.files)
