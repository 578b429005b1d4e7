"""Networks that arrive one node and one tie at a time, each with its own attributes."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..network import Ties
from ..runtime.progress import checkpoint
from . import labels as labelling
from . import weights
from .options import Found, Options, shown

_TIES_BETWEEN_CHECKPOINTS = 20_000


class Records:
    """Collects nodes and ties. `unit` is what their positions count: lines, or links in a list."""

    def __init__(self, unit: str = "Line") -> None:
        self.unit = unit
        self.nodes: dict[Hashable, Mapping[Any, Any]] = {}
        self.ends: list[Hashable] = []
        self.positions: list[int] = []
        self.mutual: list[bool] = []
        self.values: dict[Hashable, dict[int, Any]] = {}  # by attribute, then by tie
        self.defaults: dict[Hashable, Any] = {}

    def add_node(self, node: Hashable, attributes: Mapping[Any, Any], place: str) -> None:
        if node is None or node == "":
            raise InputError(f"{place} has a node without an id. Give it one.")
        if node in self.nodes:
            raise InputError(f"{place} declares the node {shown(node)} again. Give each node its own id.")
        self.nodes[node] = attributes

    def add_tie(
        self,
        source: Hashable,
        target: Hashable,
        values: Mapping[Any, Any],
        position: int,
        mutual: bool = False,
    ) -> None:
        if source is None or target is None:
            raise InputError(f"{self.unit} {position} has a tie without a source or a target. Complete it.")
        tie = len(self.positions)
        if tie % _TIES_BETWEEN_CHECKPOINTS == 0:
            checkpoint()
        self.ends += source, target
        self.positions.append(position)
        self.mutual.append(mutual)
        for name, value in values.items():
            if value is not None:
                self.values.setdefault(name, {})[tie] = value

    def place(self, tie: int) -> str:
        ends = " → ".join(map(shown, self.ends[2 * tie : 2 * tie + 2]))
        return f"{self.unit} {self.positions[tie]} ({ends})" if self.unit else f"The tie {ends}"

    def found(
        self, options: Options, directed: bool | None, *, name_keys: Sequence[str] | None = ()
    ) -> Found:
        """The ties. The first of `name_keys` that tells all nodes apart names them; None keeps the ids."""
        if not self.nodes:
            self.nodes = {node: {} for node in self.ends}
        index = {node: at for at, node in enumerate(self.nodes)}
        codes = np.array([index.get(node, -1) for node in self.ends], np.int32)
        if codes.min(initial=0) < 0:
            at = int(codes.argmin())
            raise InputError(
                f"{self.place(at // 2)} names the node {shown(self.ends[at])}, which the file does not "
                "declare. Add the node or remove the tie."
            )
        attributes = _attribute_table(list(self.nodes.values()))
        labels: labelling.Labels = list(self.nodes)
        if name_keys is not None:
            labels = _named(labels, attributes, name_keys, options)
        found = Found(
            Ties(labels, codes[0::2], codes[1::2], attributes=attributes if attributes.size else None)
        )
        found.directed, found.mutual = directed, None
        if directed is not None:
            mutual = np.array(self.mutual, bool)
            found.directed, found.mutual = weights.direction_of(mutual if mutual.any() else None, directed)
        self._add_weights(found, options)
        return found

    def _add_weights(self, found: Found, options: Options) -> None:
        names = list(self.values | self.defaults)
        if not self.positions:
            return

        def is_numeric(at: int) -> bool:
            values = self.values.get(names[at]) or {0: self.defaults[names[at]]}
            return weights.is_numeral(next(iter(values.values())))

        chosen = weights.choose_weight(names, options, is_numeric, unused_is_doubt=False)
        if chosen is not None:
            given, default = self.values.get(names[chosen], {}), self.defaults.get(names[chosen])
            values = [given.get(tie, default) for tie in range(len(self.positions))]
            found.ties.weights = weights.weights_from_values(values, self.place, options)
            found.weight_name = str(names[chosen])


def _attribute_table(rows: list[Mapping[Any, Any]]) -> pd.DataFrame:
    columns: dict[Hashable, dict[int, Any]] = {}
    for at, row in enumerate(rows):
        for name, value in row.items():
            columns.setdefault(name, {})[at] = value
    table = {name: _column(values, len(rows)) for name, values in columns.items()}
    return pd.DataFrame(dict(enumerate(table.values())), index=range(len(rows))).set_axis(
        pd.Index(list(table), dtype=object, tupleize_cols=False), axis=1
    )


def _column(values: dict[int, Any], size: int) -> pd.Series:
    column = pd.Series(np.fromiter(map(values.get, range(size)), object, size), dtype=object)
    # Beside a float or a gap, a long integer would lose digits.
    if all(
        isinstance(v, float | np.number) or (isinstance(v, int) and abs(v) < 2**53) for v in values.values()
    ):
        return column.infer_objects() if len(values) == size else pd.to_numeric(column)
    return column


def _named(
    ids: labelling.Labels, attributes: pd.DataFrame, keys: Sequence[str], options: Options
) -> labelling.Labels:
    """The nodes' names if they are all different, and else their ids. The other becomes an attribute."""
    own = [labelling.trimmed(str(node)) for node in ids]
    for key in keys:
        if key not in attributes:
            continue
        names = [_name(name) or node for name, node in zip(attributes[key], own, strict=True)]
        labels, merged = labelling.from_texts(names, options.notes)
        if merged is None and len(set(names)) == len(names):
            del attributes[key]
            if names != own and "id" not in attributes:
                attributes["id"] = _as_labels(own, ids, options)
            return labels
        options.notes.add(f"Some nodes share a {key}, so they go by their ids, and {key!r} is an attribute.")
    return _as_labels(own, ids, options)


def _name(value: object) -> str:
    return "" if value is None or value != value else labelling.trimmed(str(value))


def _as_labels(texts: list[str], ids: labelling.Labels, options: Options) -> labelling.Labels:
    """Declared nodes stay apart, even where their ids are two spellings of one."""
    labels, merged = labelling.from_texts(texts, options.notes)
    return labels if merged is None and len(set(texts)) == len(texts) else ids
