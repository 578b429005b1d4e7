"""From ties as a reader found them to a Network: sorting, merging, dropping and probabilities."""

import operator
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from .. import checks
from ..errors import InputError, warn
from .arcs import Arcs, frozen
from .network import Network, Report

MODELS = ("weighted-cascade", "given", "trivalency")
TRIVALENCY = (0.1, 0.01, 0.001)


@dataclass
class Ties:
    """Ties in any order, with repeats and loops. `sources` and `targets` are positions in `labels`."""

    labels: Sequence[Hashable] | np.ndarray | pd.Index  # distinct
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray | None = None
    attributes: pd.DataFrame | None = None  # a row for each label, in the same order


def build_network(
    ties: Ties,
    *,
    directed: bool,
    name: str = "network",
    reverse: bool = False,
    probabilities: str | float = "weighted-cascade",
    notes: Sequence[str] = (),
    rng: checks.Rng = 0,
) -> Network:
    """Build a Network. `ties` is left as it was; `notes` open the load report."""
    model = check_model(probabilities)
    if len(ties.labels) == 0:
        raise InputError("The network is empty: it has no nodes.")
    labels, order = _sorted_labels(ties.labels)
    n = len(labels)
    sources, targets = _renumbered(ties, order)
    weights = _checked_weights(ties, model)
    if reverse and directed:
        sources, targets = targets, sources

    kept = sources != targets
    loops = len(kept) - int(kept.sum())
    if weights is not None:
        kept &= weights > 0
    n_kept = int(kept.sum())
    if n_kept < len(kept):
        sources, targets, weights = sources[kept], targets[kept], None if weights is None else weights[kept]

    notes = list(notes)
    matrix = _merge_repeats(n, sources, targets, weights, chances=model == "given")
    del sources, targets
    repeats = n_kept - matrix.nnz
    if not directed:
        matrix, also_merged = _both_ways(matrix, notes, chances=model == "given")
        repeats += also_merged
    if repeats and model == "given":
        notes.append(f"{repeats:,} repeated ties were merged as independent chances: 1 − (1 − p)(1 − q).")
        warn(notes[-1])
    if reverse and directed:
        notes.append("Every arc was reversed.")
    notes.append(_describe(model))

    outgoing, incoming = _arcs(matrix, model, directed, rng)
    isolated = int(np.count_nonzero((outgoing.degree() == 0) & (incoming.degree() == 0)))
    weighted = model == "weighted-cascade" and bool((matrix.data != 1).any())
    attributes = ties.attributes
    net = Network(
        name=f"{name} reversed" if reverse and directed else name,
        directed=directed,
        report=Report(len(kept), repeats, loops, len(kept) - loops - n_kept, isolated, tuple(notes)),
        _labels=labels,
        _outgoing=outgoing,
        _incoming=incoming,
        _inflow=frozen(incoming.matrix().sum(axis=1)),
        _weights=frozen(np.asarray(matrix.data, np.float64)) if weighted else None,
        _probabilities=model,
        _attributes=None if attributes is None else attributes.iloc[order].set_axis(labels),
    )
    _ = net._fingerprint  # every result records it, so it is part of loading, not of the first selection
    return net


def check_model(probabilities: object) -> str | float:
    if isinstance(probabilities, str):
        return checks.one_of("probabilities", probabilities, MODELS)
    return checks.probability("probabilities", probabilities)


def _describe(model: str | float) -> str:
    return {
        "weighted-cascade": "Probabilities: weighted cascade, an arc's share of its target's in-weight.",
        "given": "Probabilities: as given.",
        "trivalency": "Probabilities: trivalency, drawn for each tie from 0.1, 0.01 and 0.001.",
    }.get(str(model), f"Probabilities: {model} on every arc.")


def _sorted_labels(labels: Sequence[Hashable] | np.ndarray | pd.Index) -> tuple[pd.Index, np.ndarray]:
    if isinstance(labels, np.ndarray | pd.Index) and labels.dtype.kind == "i":
        numbers = np.asarray(labels, np.int64)
        order = np.argsort(numbers, kind="stable")
        return pd.Index(numbers[order], name="node"), order
    items: list[Any] = labels.tolist() if isinstance(labels, np.ndarray | pd.Index) else list(labels)
    kinds = set(map(type, items))
    if not kinds <= {int, str}:
        items = [_plain(item) for item in items]
        kinds = set(map(type, items))
    if kinds == {int} and min(items) >= -(2**63) and max(items) < 2**63:
        return _sorted_labels(np.array(items, np.int64))
    keys: list[Any] = items if kinds == {str} else [_sort_key(item) for item in items]
    if all(map(operator.le, keys, islice(keys, 1, None))):
        order = np.arange(len(items))
    else:
        order = np.array(sorted(range(len(items)), key=keys.__getitem__))
    return pd.Index(np.fromiter(items, object, len(items))[order], dtype=object, name="node"), order


def _renumbered(ties: Ties, order: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The ends of the ties as positions among the sorted labels."""
    in_order = np.arange(len(order), dtype=np.int32)
    if np.array_equal(order, in_order):
        return np.ascontiguousarray(ties.sources, np.int32), np.ascontiguousarray(ties.targets, np.int32)
    rank = np.empty_like(in_order)
    rank[order] = in_order
    return rank[ties.sources], rank[ties.targets]


def _plain(label: Hashable) -> Hashable:
    """The label without NumPy's scalar types, which print badly and do not save."""
    if type(label) is tuple:
        return tuple(map(_plain, label))
    return label.item() if isinstance(label, np.number | np.str_ | np.bool_) else label


def _sort_key(label: Hashable) -> tuple[int, object]:
    """One order for labels of any mix of types: numbers, text, tuples, sets, and the rest."""
    if isinstance(label, Real):
        return 0, label
    if isinstance(label, str):
        return 1, label
    if isinstance(label, tuple):
        return 2, tuple(map(_sort_key, label))
    if isinstance(label, frozenset):
        return 3, sorted(map(_sort_key, label))
    # A default repr holds an address; without it, such labels keep the order in which they came.
    return 4, "" if type(label).__repr__ is object.__repr__ else repr(label)


def _checked_weights(ties: Ties, model: str | float) -> np.ndarray | None:
    if ties.weights is None:
        if model == "given" and len(ties.sources):
            raise InputError(
                "probabilities='given' needs a number on every tie, and none was found. "
                "Name its column with weight=, or choose another probability model."
            )
        return None
    weights = np.asarray(ties.weights, np.float64)
    valid = (weights >= 0) & ((weights <= 1) if model == "given" else np.isfinite(weights))
    if not valid.all():
        at = int(np.argmin(valid))
        source, target = (_plain(ties.labels[end[at]]) for end in (ties.sources, ties.targets))
        rule = (
            "A probability lies in [0, 1]; pass probabilities='weighted-cascade' to use these as weights."
            if model == "given"
            else "A weight is finite and not negative; pass weight=False to ignore the weights."
        )
        raise InputError(f"The tie {source!r} → {target!r} has the value {weights[at]:g}. {rule}")
    return weights


def _merge_repeats(
    n: int, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray | None, *, chances: bool
) -> sparse.csr_array:
    """The ties as a matrix. Not even the rounding of a sum depends on the order of the rows."""
    values = np.ones(len(sources), np.int32) if weights is None else weights
    matrix = sparse.csr_array((values, (sources, targets)), shape=(n, n))
    if weights is None or matrix.nnz == len(weights):
        return matrix
    del matrix
    keys = sources.astype(np.int64)
    keys <<= 32
    keys |= targets
    order = np.lexsort((weights, keys))
    keys, weights = keys[order], weights[order]
    first = np.flatnonzero(np.diff(keys, prepend=-1))
    keys = keys[first]
    if chances:
        alone = np.diff(first, append=len(weights)) == 1
        merged = np.where(alone, weights[first], 1 - np.multiply.reduceat(1 - weights, first))
    else:
        with np.errstate(over="ignore"):
            merged = np.add.reduceat(weights, first)
    start = np.searchsorted(keys, np.arange(n + 1, dtype=np.int64) << 32).astype(np.int32)
    return sparse.csr_array((merged, keys.astype(np.int32), start), shape=(n, n))


def _both_ways(matrix: sparse.csr_array, notes: list[str], *, chances: bool) -> tuple[sparse.csr_array, int]:
    """The undirected form of `matrix`, and how many more repeats that merged."""
    mirror = matrix.T.tocsr()
    if all(np.array_equal(getattr(matrix, a), getattr(mirror, a)) for a in ("indptr", "indices", "data")):
        if matrix.nnz:
            notes.append("Every tie is listed in both directions; each pair counts as one tie.")
        return matrix, 0
    both = matrix + mirror
    if chances:
        both = both - matrix.multiply(mirror)
        np.minimum(both.data, 1, out=both.data)
    return both, matrix.nnz - both.nnz // 2


def _arcs(matrix: sparse.csr_array, model: str | float, directed: bool, rng: checks.Rng) -> tuple[Arcs, Arcs]:
    """The outgoing and the incoming arcs. An undirected network needs no transposing for the latter."""
    if model == "weighted-cascade":
        with np.errstate(over="ignore"):
            total = np.asarray(matrix.sum(axis=0 if directed else 1), np.float64)
        if not np.isfinite(total).all():
            raise InputError("The weights are too large to add up. Scale them down, or pass weight=False.")
        forward = total[matrix.indices]
        np.divide(matrix.data, forward, out=forward)
    else:
        forward = _fixed_probabilities(matrix, model, directed, rng)
    outgoing = Arcs.of(matrix.indptr, matrix.indices, forward)
    if directed:
        transposed = outgoing.matrix().tocsc()
        return outgoing, Arcs.of(transposed.indptr, transposed.indices, transposed.data)
    if model != "weighted-cascade":
        return outgoing, outgoing
    backward = np.repeat(total, outgoing.degree())
    return outgoing, outgoing._replace(probability=frozen(np.divide(matrix.data, backward, out=backward)))


def _fixed_probabilities(
    matrix: sparse.csr_array, model: str | float, directed: bool, rng: checks.Rng
) -> np.ndarray:
    if model == "given":
        return matrix.data
    if model == "trivalency":
        drawn = np.random.default_rng(checks.random_seed(rng)).choice(TRIVALENCY, matrix.nnz)
        if directed:
            return drawn
        upper = sparse.triu(sparse.csr_array((drawn, matrix.indices, matrix.indptr), shape=matrix.shape))
        return (upper + upper.T).tocsr().sorted_indices().data
    return np.full(matrix.nnz, model)
