"""What all results share: where they came from, saving, and comparing."""

import platform
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numba
import numpy as np
import pandas as pd
import scipy

from ..diffusion import as_diffusion
from ..network import Network
from ..version import __version__
from .codec import same
from .files import PathLike, to_json, write_atomically

Z_95 = 1.959963984540054


@dataclass(frozen=True)
class NetworkInfo:
    """What a result keeps of its network. The fingerprint is a hash of the labels, arcs and probabilities."""

    name: str
    n_nodes: int
    n_arcs: int
    directed: bool
    probabilities: str | float
    fingerprint: str


def describe(net: Network, name: str | None = None) -> NetworkInfo:
    return NetworkInfo(
        name or net.name, net.n_nodes, net.n_arcs, net.directed, net._probabilities, net._fingerprint
    )


def record_of(net: Network, numbers: Any, name: str | None = None) -> Any:
    """An array with a number for each node as a Series by label; anything else as it is."""
    return pd.Series(numbers, index=net._labels, name=name) if isinstance(numbers, np.ndarray) else numbers


def label_column(labels: Sequence[Hashable]) -> pd.Series:
    """Labels for a table, without pandas turning a mix of numbers into floats."""
    return pd.Series(labels, dtype=None if len(set(map(type, labels))) == 1 else object)


def some_of(labels: Sequence[Hashable], most: int = 5) -> str:
    return ", ".join([*map(repr, labels[:most]), *["…"] * (len(labels) > most)])


def runs_of(parameters: dict[str, Any]) -> str:
    diffusion = as_diffusion(parameters["model"])
    dials = "".join(diffusion._in_words().partition(",")[1:])
    return f"{parameters['runs']:,} {diffusion.model.upper()} runs{dials}"


def _libraries() -> dict[str, str]:
    versions = {module.__name__: module.__version__ for module in (np, scipy, pd, numba)}
    return {"circuit_nb": __version__, "python": platform.python_version(), **versions}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """`parameters` holds every argument, the random seed among them; `libraries`, the versions that ran."""

    parameters: dict[str, Any]
    libraries: dict[str, str] = field(default_factory=_libraries)

    def to_frame(self) -> pd.DataFrame:
        raise NotImplementedError

    def save(self, path: PathLike) -> None:
        """Write JSON that `cn.read_result` reads back whole. A failure leaves an existing file intact."""
        write_atomically(path, self._to_json())

    def _to_json(self) -> str:
        return to_json(self)

    def __eq__(self, other: object) -> bool:
        return same(self, other)
