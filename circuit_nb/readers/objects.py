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
from .layouts.cells import doubt_triangle, matrix_found
from .layouts.choice import read_grid
from .options import Found, Options
from .records import Records
from .tables.frames import FrameGrid

_BYTES_FOR_EACH_ENTRY = 16


def read_object(source: Any, options: Options) -> tuple[Found, str]:
    """What the object holds, and its name if it has one."""
    options.refuse("member", "sheet", "header", "separator", "encoding", source="an object in memory")
    if options.format not in (None, "edgelist", "adjacency"):
        options.refuse("format", source="an object in memory")
    # Asking by module spares importing libraries that the caller does not use.
    libraries = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
    if isinstance(source, Network) or sparse.issparse(source) or hasattr(source, "is_directed"):
        options.refuse("columns", source="a graph or a matrix")
        options.refuse(*["layout"] * (not sparse.issparse(source) and not options.project), source="a graph")
    if isinstance(source, Network):
        return _from_network(source, options), source.name
    if "networkx" in libraries and hasattr(source, "is_directed"):
        return _from_networkx(source, options), str(source.name)
    if "igraph" in libraries and hasattr(source, "is_directed"):
        return _from_igraph(source, options), str(source["name"]) if "name" in source.attributes() else ""
    if sparse.issparse(source):
        return _from_matrix(source, options), ""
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


def _from_matrix(matrix: Any, options: Options) -> Found:
    if matrix.ndim == 2 and options.table_layout == "memberships":
        return _from_incidence(matrix, options)
    options.refuse(*["layout"] * (options.layout != "matrix"), source="a matrix")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"An adjacency matrix is square, but this one has the shape {matrix.shape}."
            + " If the rows are people and the columns their groups, pass layout='memberships'."
            * (matrix.ndim == 2)
        )
    ties = _entries(matrix, options)
    doubt_triangle(ties.sources, ties.targets, options)
    return matrix_found(ties, options, directed=True)


def _entries(matrix: Any, options: Options) -> Ties:
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"An adjacency matrix holds real numbers, but this one holds {matrix.dtype}.")
    limits.check_nodes(max(matrix.shape), _BYTES_FOR_EACH_ENTRY * matrix.size)
    entries = sparse.coo_array(matrix.astype(float) if matrix.dtype == np.float16 else matrix)
    kept = entries.data != 0
    rows, columns, values = entries.row[kept], entries.col[kept], entries.data[kept].astype(float)
    weights.checked(
        np.abs(values) if options.weight is False else values,
        lambda at: f"The entry [{rows[at]}, {columns[at]}]",
        values.__getitem__,
        advice="Correct it; 0 means no tie.",
    )
    return Ties(np.arange(matrix.shape[0]), rows, columns, values)


def _from_array(array: np.ndarray, options: Options) -> Found:
    array = np.asarray(np.ma.filled(array, 0))
    if array.dtype.names and array.ndim == 1:
        return _from_frame(pd.DataFrame(array), options)
    is_square = array.ndim == 2 and array.shape[0] == array.shape[1] and array.dtype.kind in "biufc"
    layout = options.table_layout
    if array.ndim == 2 and layout == "nominations":
        return _from_frame(pd.DataFrame(array), options)
    are_pairs = array.ndim == 2 and array.shape[1] in (2, 3) and not is_square
    if layout == "memberships":
        are_pairs = are_pairs and not np.isin(array, (0, 1)).all()
    if array.ndim == 2 and (
        layout == "ties" or options.columns is not None or (are_pairs and layout != "matrix")
    ):
        return _from_edge_frame(pd.DataFrame(array), options)
    if is_square and layout is None and len(array) < 4 and array.dtype.kind == "i" and array.diagonal().any():
        options.notes.doubt(
            "The array was read as an adjacency matrix. Pass layout='ties' if each row is a tie, or "
            "layout='matrix' to confirm."
        )
    return _from_matrix(array, options)


def _from_list(rows: list[Any], options: Options) -> Found:
    if not all(isinstance(row, tuple | list) for row in rows):
        raise InputError("A list of ties holds pairs (source, target), or triples with a weight.")
    if options.table_layout in ("matrix", "nominations") or (
        options.table_layout == "memberships" and any(len(row) > 3 for row in rows)
    ):
        width = max(map(len, rows), default=0)
        return _from_frame(pd.DataFrame([[*row, *[None] * (width - len(row))] for row in rows]), options)
    if any(len(row) not in (2, 3) for row in rows) or not rows:
        raise InputError(
            "A list of ties holds pairs or triples, and is not empty. For other rows, pass layout='matrix' "
            "or layout='nominations'."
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
    return read_grid(FrameGrid(frame), options)


def _from_edge_frame(frame: pd.DataFrame, options: Options) -> Found:
    """Pairs and triples are ties, whatever their values look like."""
    is_unnamed = list(frame.columns[:2]) == [0, 1]
    if options.columns is None and is_unnamed:
        options = replace(options, columns=(0, 1))
    return _from_frame(frame, options if options.table_layout else replace(options, layout="ties"))


def _from_incidence(matrix: Any, options: Options) -> Found:
    """A row for each person, and a column for each group."""
    n_people, n_groups = matrix.shape
    ties = _entries(matrix, options)
    ties.targets = ties.targets + n_people
    ties.labels = np.arange(n_people + n_groups)
    if not options.project:
        ties.labels, ties.attributes = labelling.two_sides(
            np.arange(n_people), np.arange(n_groups), options.notes
        )
    found = matrix_found(ties, options, directed=False)
    found.people, found.mutual = np.arange(n_people + n_groups) < n_people, np.ones(len(ties.sources), bool)
    return found
