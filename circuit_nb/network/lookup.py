"""From the user's labels to indices, at the edge of every layer."""

import math
from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Protocol, TypeAlias

import numpy as np
import pandas as pd

from ..errors import InputError, did_you_mean
from .network import Network

# A mapping or a Series from node to number, or the name of a node attribute.
PerNode: TypeAlias = Mapping[Hashable, float] | pd.Series | str
# Several nodes; or, where that is said, a mapping, Series or attribute that is true for each of them.
Nodes = Iterable[Hashable]


class HasSeeds(Protocol):
    @property
    def seeds(self) -> list[Hashable]: ...


Seeds: TypeAlias = Nodes | HasSeeds

_TRUTH = {
    "true": True,
    "yes": True,
    "y": True,
    "1": True,
    "false": False,
    "no": False,
    "n": False,
    "0": False,
}
_MOST_NODES_TO_SUGGEST_FROM = 20_000


def find(net: Network, node: object) -> int | None:
    try:
        return int(net._labels.get_loc(node))
    except (KeyError, TypeError, OverflowError, pd.errors.InvalidIndexError):
        return None


def index_of(net: Network, node: object, what: str = "") -> int:
    index = find(net, node)
    if index is not None:
        return index
    other_type = int(node) if isinstance(node, str) and node.isdecimal() and len(node) < 20 else str(node)
    if find(net, other_type) is not None:
        hint = f" Did you mean {other_type!r}?"
    elif isinstance(node, str) and net.n_nodes <= _MOST_NODES_TO_SUGGEST_FROM:
        hint = did_you_mean(node, (label for label in net.nodes if isinstance(label, str)))
    else:
        hint = ""
    hint = hint or f" Its nodes are labelled like {', '.join(map(repr, net._labels[:3].tolist()))}."
    raise InputError(f"Unknown node {node!r}{what and f' in {what}'}: it is not in the network.{hint}")


def indices_of(net: Network, nodes: Nodes, what: str) -> np.ndarray:
    """The indices of distinct nodes, in the order given. A set has none, and is sorted."""
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise InputError(f"{what} must be a list of nodes. For one node, write [{nodes!r}].")
    indices = np.array([index_of(net, node, what) for node in nodes], np.int64)
    if isinstance(nodes, set | frozenset):
        indices.sort()
    repeated = indices[pd.Index(indices).duplicated()]
    if len(repeated):
        raise InputError(f"Node {labels_of(net, repeated)[0]!r} is repeated in {what}. List each node once.")
    return indices


def seed_indices(net: Network, seeds: Seeds) -> np.ndarray:
    """The indices of a list of seeds, or of a selection's."""
    return indices_of(net, getattr(seeds, "seeds", seeds), "seeds")  # type: ignore[arg-type]


def labels_of(net: Network, indices: np.ndarray) -> list[Hashable]:
    return net._labels.to_numpy()[indices].tolist()


def _attribute(net: Network, name: str, what: str) -> pd.Series:
    table = net._attributes
    if table is None or name not in table.columns:
        names = [] if table is None else [str(column) for column in table.columns]
        known = f"It has: {', '.join(names)}." if names else "It has none."
        raise InputError(f"{what}={name!r} names no node attribute of this network. {known}")
    return table[name]


def numbers_of(net: Network, given: PerNode, what: str, *, allow_zero: bool) -> np.ndarray:
    """One finite number for every node, none negative."""
    if isinstance(given, str):
        given = _attribute(net, given, what)
    if not isinstance(given, Mapping | pd.Series):
        raise InputError(
            f"{what} must be a mapping or a Series from node to number, or the name of a node attribute, "
            f"not {type(given).__name__}."
        )
    entries = given.to_numpy() if isinstance(given, pd.Series) else np.fromiter(given.values(), object)
    if entries.dtype.kind not in "biuf":
        entries = np.array([_number(node, entry, what) for node, entry in given.items()], float)
    numbers = np.full(net.n_nodes, np.nan)
    aligned = isinstance(given, pd.Series) and given.index.equals(net._labels)
    numbers[slice(None) if aligned else indices_of(net, list(given.keys()), what)] = entries

    missing = np.flatnonzero(np.isnan(numbers))
    if len(missing):
        raise InputError(
            f"{what} is missing (or NaN) for {len(missing):,} of {net.n_nodes:,} nodes, such as "
            f"{labels_of(net, missing[:1])[0]!r}. Give every node a number."
        )
    bad = np.flatnonzero(~np.isfinite(numbers) | ((numbers < 0) if allow_zero else (numbers <= 0)))
    if len(bad):
        rule = "not negative" if allow_zero else "above 0"
        node = labels_of(net, bad[:1])[0]
        raise InputError(f"{what} must be finite and {rule}, but node {node!r} has {numbers[bad[0]]:g}.")
    return numbers


def _number(node: Hashable, entry: object, what: str) -> float:
    if entry is None or entry is pd.NA:
        return math.nan
    if not isinstance(entry, Real | np.bool_):
        raise InputError(f"{what} must hold numbers, but node {node!r} has {entry!r}.")
    return float(entry)


def flagged(net: Network, given: Nodes | None, what: str) -> np.ndarray:
    """The indices of listed nodes, or of those for which a mapping, Series or attribute is true."""
    if given is None:
        return np.empty(0, np.int64)
    if isinstance(given, str):
        if find(net, given) is not None and (net._attributes is None or given not in net._attributes):
            raise InputError(f"{what}={given!r} would name an attribute. For one node, write [{given!r}].")
        given = _attribute(net, given, what)
    if not isinstance(given, Mapping | pd.Series):
        return indices_of(net, getattr(given, "seeds", given), what)
    flags = np.array([_flag(node, entry, what) for node, entry in given.items()], bool)
    aligned = isinstance(given, pd.Series) and given.index.equals(net._labels)
    return np.flatnonzero(flags) if aligned else indices_of(net, list(given.keys()), what)[flags]


def _flag(node: Hashable, entry: object, what: str) -> bool:
    if entry is None or entry is pd.NA or (isinstance(entry, float) and math.isnan(entry)):
        return False
    if isinstance(entry, Real | np.bool_) and entry in (0, 1):
        return bool(entry)
    if isinstance(entry, str) and entry.strip().lower() in _TRUTH:
        return _TRUTH[entry.strip().lower()]
    raise InputError(
        f"{what} must be true or false for each node, but {node!r} has {entry!r}. Or pass a list of nodes."
    )
