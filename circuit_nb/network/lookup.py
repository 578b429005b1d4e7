"""From the user's labels to indices, at the edge of every layer."""

import math
from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Protocol, TypeAlias

import numpy as np
import pandas as pd

from ..errors import InputError, did_you_mean, warn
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
    if isinstance(nodes, pd.Series):
        _check_series_of_nodes(net, nodes, what)
    indices = np.array([index_of(net, node, what) for node in nodes], np.int64)
    if isinstance(nodes, set | frozenset):
        indices.sort()
    repeated = indices[pd.Index(indices).duplicated()]
    if len(repeated):
        raise InputError(f"Node {labels_of(net, repeated)[0]!r} is repeated in {what}. List each node once.")
    return indices


def _all_nodes(net: Network, labels: Iterable[object]) -> bool:
    return all(find(net, label) is not None for label in labels)


def _numbers_its_rows(series: pd.Series) -> bool:
    """Whether the index is the one that pandas gives to a plain list."""
    index = series.index
    return isinstance(index, pd.RangeIndex) and index.name is None and index.equals(pd.RangeIndex(len(index)))


def _could_be_scores(net: Network, series: pd.Series) -> bool:
    """A plain list's index says nothing, but `nlargest` gives the same one if nodes 0, 1, … lead."""
    if series.tolist() == series.index.tolist():
        return False
    floats_for_integers = series.dtype.kind == "f" and net._labels.dtype.kind in "iu"
    return floats_for_integers or series.is_monotonic_decreasing or not _numbers_its_rows(series)


def _check_series_of_nodes(net: Network, series: pd.Series, what: str) -> None:
    """Its values are taken for the nodes, but those of `degrees.nlargest(3)` are in its index."""
    if not _all_nodes(net, series.index):
        return
    mask = pd.api.types.is_bool_dtype(series)
    by_index = "series.index[series]" if mask else "series.index"
    if strangers := [value for value in series if find(net, value) is None]:
        if mask or not _numbers_its_rows(series):
            raise InputError(
                f"Unknown node {strangers[0]!r} in {what}: the values of a Series are taken for the nodes. "
                f"For those in its index, pass {by_index}."
            )
        return
    if series.name not in ("seed", "node") and _could_be_scores(net, series):
        warn(
            f"{what} is a Series whose values and index could both be nodes. Its values were taken: "
            f"{series.iloc[:3].tolist()}{' and more' * (len(series) > 3)}. Pass {by_index} for the nodes in "
            "its index, or series.tolist() for its values."
        )


def seed_indices(net: Network, seeds: Seeds) -> np.ndarray:
    """The indices of a list of seeds, or of a selection's."""
    return indices_of(net, getattr(seeds, "seeds", seeds), "seeds")  # type: ignore[arg-type]


def labels_of(net: Network, indices: np.ndarray) -> list[Hashable]:
    return net._labels.to_numpy()[indices].tolist()


def attribute(net: Network, name: str, what: str) -> pd.Series:
    table = net._attributes
    if table is None or name not in table.columns:
        names = [] if table is None else [str(column) for column in table.columns]
        known = f"It has: {', '.join(names)}." if names else "It has none."
        raise InputError(f"{what}={name!r} names no node attribute of this network. {known}")
    return table[name]


def numbers_of(net: Network, given: PerNode, what: str, *, allow_zero: bool) -> np.ndarray:
    """One finite number for every node, none negative."""
    if isinstance(given, str):
        given = attribute(net, given, what)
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
    is_series = isinstance(given, pd.Series)  # an attribute can only be flags
    if isinstance(given, str):
        if find(net, given) is not None and (net._attributes is None or given not in net._attributes):
            raise InputError(f"{what}={given!r} would name an attribute. For one node, write [{given!r}].")
        given = attribute(net, given, what)
    if not isinstance(given, Mapping | pd.Series):
        return indices_of(net, getattr(given, "seeds", given), what)
    flags = np.array([_flag(node, entry, what) for node, entry in given.items()], bool)
    aligned = isinstance(given, pd.Series) and given.index.equals(net._labels)
    indices = np.flatnonzero(flags) if aligned else indices_of(net, list(given.keys()), what)[flags]
    if is_series and _could_list_nodes(net, given):
        warn(
            f"{what} is a Series that could be a list of nodes, but was read as true or false for each node "
            f"in its index, which gives {labels_of(net, indices[:3])}{' and more' * (len(indices) > 3)}. "
            "Pass series.tolist() for a list of nodes, or true and false values."
        )
    return indices


def _could_list_nodes(net: Network, flags: pd.Series) -> bool:
    """Flags of 0 and 1 can be nodes too. Repeats speak against that, unless the Series is a bare list."""
    if flags.empty or pd.api.types.infer_dtype(flags) == "boolean":
        return False
    bare = _numbers_its_rows(flags) and len(flags) != net.n_nodes
    return (bare or flags.is_unique) and _all_nodes(net, flags.unique())


def _flag(node: Hashable, entry: object, what: str) -> bool:
    if entry is None or entry is pd.NA or (isinstance(entry, float) and math.isnan(entry)):
        return False
    if isinstance(entry, Real | np.bool_) and entry in (0, 1):
        return bool(entry)
    if isinstance(entry, str) and entry.strip().lower() in _TRUTH:
        return _TRUTH[entry.strip().lower()]
    raise InputError(
        f"{what} must be true or false for each node, but {node!r} has {entry!r}. "
        "Or pass a list of nodes, such as series.tolist() or series.index."
    )
