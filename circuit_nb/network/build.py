"""From ties as a reader found them to a Network: sorting, merging, dropping and probabilities."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from numbers import Real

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
    rank = np.empty(n, np.int32)
    rank[order] = np.arange(n, dtype=np.int32)
    sources, targets = rank[ties.sources], rank[ties.targets]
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

    outgoing = Arcs.of(matrix.indptr, matrix.indices, _probabilities(matrix, model, directed, rng))
    transposed = outgoing.matrix().tocsc()
    pattern = (transposed.indptr, transposed.indices) if directed else outgoing[:2]
    incoming = Arcs.of(pattern[0], pattern[1], transposed.data)
    isolated = int(np.count_nonzero((outgoing.degree() == 0) & (incoming.degree() == 0)))
    weighted = model == "weighted-cascade" and bool((matrix.data != 1).any())
    attributes = ties.attributes
    return Network(
        name=name,
        directed=directed,
        report=Report(len(kept), repeats, loops, len(kept) - loops - n_kept, isolated, tuple(notes)),
        _labels=labels,
        _outgoing=outgoing,
        _incoming=incoming,
        _inflow=frozen(incoming.matrix() @ np.ones(n)),
        _weights=frozen(matrix.data) if weighted else None,
        _probabilities=model,
        _attributes=None if attributes is None else attributes.iloc[order].set_axis(labels),
    )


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
    items = labels.tolist() if isinstance(labels, np.ndarray | pd.Index) else list(labels)
    kinds = set(map(type, items))
    if not kinds <= {int, str}:
        items = [_plain(item) for item in items]
        kinds = set(map(type, items))
    if kinds == {int} and min(items) >= -(2**63) and max(items) < 2**63:
        return _sorted_labels(np.array(items, np.int64))
    keys = items if kinds == {str} else [_sort_key(item) for item in items]
    order = np.array(sorted(range(len(items)), key=keys.__getitem__))
    return pd.Index(np.fromiter(items, object, len(items))[order], dtype=object, name="node"), order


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
    keys = sources.astype(np.int64)
    keys <<= 32
    keys |= targets
    if weights is None:
        keys.sort()
    else:
        order = np.argsort(keys)
        if (np.diff(keys[order]) == 0).any():
            order = np.lexsort((weights, keys))  # so that not even rounding depends on the order of rows
        keys, weights = keys[order], weights[order]
    is_first = np.ones(len(keys), bool)
    is_first[1:] = keys[1:] != keys[:-1]
    merged = np.ones(len(keys)) if weights is None else weights
    if not is_first.all():
        first = np.flatnonzero(is_first)
        keys = keys[first]
        if chances:
            alone = np.diff(first, append=len(merged)) == 1
            merged = np.where(alone, merged[first], 1 - np.multiply.reduceat(1 - merged, first))
        else:
            with np.errstate(over="ignore"):
                merged = np.add.reduceat(merged, first)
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


def _probabilities(
    matrix: sparse.csr_array, model: str | float, directed: bool, rng: checks.Rng
) -> np.ndarray:
    if model == "weighted-cascade":
        total = matrix.T @ np.ones(matrix.shape[0])
        if not np.isfinite(total).all():
            raise InputError("The weights are too large to add up. Scale them down, or pass weight=False.")
        return matrix.data / total[matrix.indices]
    if model == "given":
        return matrix.data
    if model == "trivalency":
        drawn = np.random.default_rng(checks.random_seed(rng)).choice(TRIVALENCY, matrix.nnz)
        if directed:
            return drawn
        upper = sparse.triu(sparse.csr_array((drawn, matrix.indices, matrix.indptr), shape=matrix.shape))
        return (upper + upper.T).tocsr().sorted_indices().data
    return np.full(matrix.nnz, model)
