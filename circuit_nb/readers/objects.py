"""Networks that are already in memory: graphs, matrices, DataFrames and lists of ties."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..errors import InputError
from ..network import Network, Ties
from . import labels as labelling
from . import limits, weights
from . import names as naming
from .formats.adjacency import is_matrix
from .formats.matrix_cells import matrix_found
from .options import Found, Options, shown
from .records import Records

_BYTES_FOR_EACH_ENTRY = 16
_ROWS_IN_SAMPLE = 200


def read_object(source: Any, options: Options) -> tuple[Found, str]:
    """What the object holds, and its name if it has one."""
    options.refuse("member", "sheet", "header", "separator", "encoding", source="an object in memory")
    if options.format not in (None, "edgelist", "adjacency"):
        options.refuse("format", source="an object in memory")
    # Asking by module spares importing libraries that the caller does not use.
    libraries = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
    if isinstance(source, Network) or sparse.issparse(source) or hasattr(source, "is_directed"):
        options.refuse("columns", source="a graph or a matrix")
    if isinstance(source, Network):
        return _from_network(source, options), source.name
    if "networkx" in libraries and hasattr(source, "is_directed"):
        return _from_networkx(source, options), str(source.name)
    if "igraph" in libraries and hasattr(source, "is_directed"):
        return _from_igraph(source, options), str(source["name"]) if "name" in source.attributes() else ""
    if sparse.issparse(source):
        return _from_matrix(source, None, options), ""
    if isinstance(source, np.ndarray):
        return _from_array(source, options), ""
    if isinstance(source, pd.DataFrame):
        return _from_frame(source, options), ""
    if isinstance(source, Iterable) and not isinstance(source, Mapping | bytes | bytearray | pd.Series):
        return _from_list(list(source), options), ""
    raise InputError(
        f"Cannot load a network from {type(source).__name__}. Pass a catalogue name, a path, a URL, an open "
        "file, a networkx or igraph graph, a matrix, a DataFrame or a list of ties."
    )


def _from_graph(records: Records, directed: bool, options: Options) -> Found:
    found = records.found(options, directed, name_keys=None)
    if not directed:  # a graph lists the two ends of an edge in no meaningful order
        found.mutual = np.ones(len(records.positions), bool)
    return found


def _from_networkx(graph: Any, options: Options) -> Found:
    records = Records(unit="")
    records.nodes = dict(graph.nodes(data=True))
    for source, target, values in graph.edges(data=True):
        records.add_tie(source, target, values, 0)
    return _from_graph(records, graph.is_directed(), options)


def _from_igraph(graph: Any, options: Options) -> Found:
    records, rows = Records(unit=""), [vertex.attributes() for vertex in graph.vs]
    nodes: list[Hashable] = list(range(len(rows)))
    for key in ("name", "_nx_name"):
        names = [row.get(key) for row in rows]
        if all(name is not None and isinstance(name, Hashable) for name in names) and len(set(names)) == len(
            rows
        ):
            nodes = [row.pop(key) for row in rows]
            break
    records.nodes = dict(zip(nodes, rows, strict=True))
    for edge in graph.es:
        records.add_tie(nodes[edge.source], nodes[edge.target], edge.attributes(), 0)
    return _from_graph(records, graph.is_directed(), options)


def _from_network(net: Network, options: Options) -> Found:
    ties = Ties(net._labels, net._outgoing.owner(), net._outgoing.neighbour, net._strength(), net._attributes)
    found = matrix_found(ties, options, net.directed)
    found.weight_name = "weight" if net._probabilities == "weighted-cascade" else "probability"
    return found


def _from_matrix(matrix: Any, labels: pd.Index | None, options: Options) -> Found:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"An adjacency matrix is square, but this one has the shape {matrix.shape}.")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"An adjacency matrix holds real numbers, but this one holds {matrix.dtype}.")
    limits.check_nodes(matrix.shape[0], _BYTES_FOR_EACH_ENTRY * matrix.size)
    entries = sparse.coo_array(matrix.astype(float) if matrix.dtype == np.float16 else matrix)
    kept = entries.data != 0
    rows, columns, values = entries.row[kept], entries.col[kept], entries.data[kept].astype(float)
    nodes = np.arange(matrix.shape[0]) if labels is None else labels
    weights.checked(
        np.abs(values) if options.weight is False else values,
        lambda at: f"The entry [{shown(nodes[rows[at]])}, {shown(nodes[columns[at]])}]",
        values.__getitem__,
        advice="Correct it; 0 means no tie.",
    )
    return matrix_found(Ties(nodes, rows, columns, values), options, directed=True)


def _from_array(array: np.ndarray, options: Options) -> Found:
    array = np.asarray(np.ma.filled(array, 0))
    if array.dtype.names and array.ndim == 1:
        return _from_edge_frame(pd.DataFrame(array), options)
    is_square = array.ndim == 2 and array.shape[0] == array.shape[1] and array.dtype.kind in "biufc"
    is_list = options.format == "edgelist" or options.columns is not None
    if array.ndim == 2 and (
        is_list or (options.format is None and not is_square and array.shape[1] in (2, 3))
    ):
        return _from_edge_frame(pd.DataFrame(array), options)
    if (
        is_square
        and options.format is None
        and len(array) < 4
        and array.dtype.kind == "i"
        and array.diagonal().any()
    ):
        options.notes.doubt(
            "The array was read as an adjacency matrix. Pass format='edgelist' if each row is a tie, or "
            "format='adjacency' to confirm."
        )
    return _from_matrix(array, None, options)


def _from_list(rows: list[Any], options: Options) -> Found:
    if not all(isinstance(row, tuple | list) for row in rows):
        raise InputError("A list of ties holds pairs (source, target), or triples with a weight.")
    if options.format == "adjacency":
        return _from_frame(pd.DataFrame(rows), options)
    if any(len(row) not in (2, 3) for row in rows) or not rows:
        raise InputError(
            "A list of ties holds pairs or triples, and is not empty. For a matrix, pass format='adjacency'."
        )
    if all(isinstance(row, list) for row in rows) and len(rows) == 3:
        return _from_frame(pd.DataFrame(rows), options)
    entries = [
        dict(enumerate(row[:2])) | row[2]
        if isinstance(row[-1], dict) and len(row) == 3
        else dict(enumerate(row))
        for row in rows
    ]
    return _from_edge_frame(pd.DataFrame(entries, dtype=object), options)


def _from_frame(frame: pd.DataFrame, options: Options) -> Found:
    if options.format == "edgelist" or options.columns is not None:
        return _from_edge_frame(frame, options)
    if (
        len(frame) > 1
        and frame.shape[1] == len(frame) + 1
        and _order_of_rows(frame.iloc[:, 0], frame.columns[1:])
    ):
        frame = frame.iloc[:, 1:].set_axis(pd.Index(frame.iloc[:, 0]))  # read without index_col=0
    order = _order_of_rows(frame.index, frame.columns)
    numeric = all(pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes)
    if order and numeric:
        cells = frame.to_numpy(float, na_value=np.nan)[order]
        unlabelled = list(frame.columns) == list(range(len(frame))) and 1 < len(frame) < 7
        if options.format == "adjacency" or not unlabelled or is_matrix(cells):
            return _from_matrix(cells, frame.index[order], options)
    if options.format == "adjacency" or (
        numeric
        and frame.shape[1] > 3
        and frame.shape[1] == len(frame)
        and not naming.named_ends(list(frame.columns))
    ):
        raise InputError(
            "An adjacency matrix holds numbers, and has the same labels on its rows and columns. If this "
            "table lists ties, pass format='edgelist'."
        )
    return _from_edge_frame(frame, options)


def _order_of_rows(rows: Iterable[Any], columns: pd.Index) -> list[int]:
    """The row for each column, if both have the same labels; else nothing."""
    if len(rows) != len(columns) or not all(isinstance(label, Hashable) for label in rows):  # type: ignore[arg-type]
        return []
    order = labelling.positions(list(columns), list(rows))
    return order if len(set(order) - {-1}) == len(order) else []


def _from_edge_frame(frame: pd.DataFrame, options: Options) -> Found:
    names = list(frame.columns)
    if frame.empty:
        raise InputError("The network is empty: the table has no ties.")
    ends = naming.choose_ends(names, options)

    def place(row: int) -> str:
        return f"Row {shown(frame.index[row])}"

    def is_numeric(at: int) -> bool:
        values = frame.iloc[:_ROWS_IN_SAMPLE, at].dropna().tolist()
        return 2 * sum(map(weights.is_numeral, values)) >= max(len(values), 1)

    unnamed = names == list(range(len(names)))
    if unnamed and options.weight is True and max(ends) + 1 < len(names) and is_numeric(max(ends) + 1):
        options = replace(options, weight=max(ends) + 1)
    weight = weights.choose_weight(names, options, is_numeric, ends)
    found = Found(_frame_ties([frame.iloc[:, end] for end in ends], place, options))
    if weight is not None:
        found.ties.weights = weights.weights_from_values(frame.iloc[:, weight].to_numpy(), place, options)
        found.weight_name = None if unnamed else str(names[weight])
    kind = weights.direction_column(names, lambda at: frame.iloc[:_ROWS_IN_SAMPLE, at])
    if kind is not None:
        codes, values = pd.factorize(frame.iloc[:, kind].astype(str), use_na_sentinel=False)
        mutual = weights.mutual_ties(names[kind], codes, values.tolist(), place, options)
        found.directed, found.mutual = weights.direction_of(mutual, None)
    return found


def _frame_ties(ends: list[pd.Series], place: weights.Place, options: Options) -> Ties:
    for end in ends:
        if end.isna().any():
            raise InputError(
                f"{place(int(end.isna().argmax()))} lacks its source or its target. Complete or remove it. "
                "If pandas took a name such as NA for a gap, load the file itself."
            )
    if all(end.dtype.kind == "i" for end in ends):
        labels, codes = labelling.from_integers(np.stack([end.to_numpy(np.int64) for end in ends]).T)
        return Ties(labels, *codes.T)
    try:
        codes, distinct = pd.factorize(np.concatenate([end.to_numpy(object) for end in ends]))
    except TypeError as error:
        raise InputError(f"A node must be hashable, such as a number or a text ({error}).") from None
    nodes = distinct.tolist()
    if all(
        isinstance(node, int | np.integer) or (isinstance(node, float) and node.is_integer())
        for node in nodes
    ):
        if any(isinstance(node, float) and abs(node) > 2**53 for node in nodes):
            options.notes.doubt(
                "Some ids are floats too large to be exact, so different nodes may have become one."
            )
        nodes = list(map(int, nodes))
    elif twins := {str(node) for node in nodes if isinstance(node, int)}.intersection(nodes):
        options.notes.doubt(
            f"The number {min(twins)} and the text {min(twins)!r} are separate nodes. If they are one, give "
            "both columns the same type."
        )
    return Ties(nodes, *codes.reshape(2, -1))
