"""Ways to write a graph with weights, by other people's libraries wherever they can."""

import csv
import io
import json

import networkx as nx
import pandas as pd
import scipy.io

from .support import workbook


def _lines(generate):
    return lambda graph: "\n".join(generate(graph))


def _rows(graph):
    kind = "Directed" if graph.is_directed() else "Undirected"
    return [["Source", "Target", "Weight", "Type"], *([*tie, kind] for tie in graph.edges(data="weight"))]


def _delimited(separator, *, header=True, title=False, quoting=csv.QUOTE_MINIMAL, flipped=False):
    def write(graph):
        rows = _rows(graph) if header else [row[:3] for row in _rows(graph)[1:]]
        for row in rows:
            row[2] = str(row[2]).replace(".", "," if separator == ";" else ".")
        stream = io.StringIO("A survey\n\n" * title)
        stream.seek(0, io.SEEK_END)
        writer = csv.writer(stream, delimiter=separator, quoting=quoting, lineterminator="\n")
        writer.writerows(row[::-1] if flipped else row for row in rows)
        return stream.getvalue()

    return write


def _adjacency(graph):
    return nx.to_pandas_adjacency(graph).to_csv(lineterminator="\n")


def matrix_market(graph):
    stream = io.BytesIO()
    matrix = nx.to_scipy_sparse_array(graph, sorted(graph))
    scipy.io.mmwrite(stream, matrix, symmetry="general" if graph.is_directed() else "symmetric")
    return stream.getvalue().decode()


def xlsx(graph):
    return workbook(Edges=_rows(graph), Nodes=[["Id"], *([node] for node in graph)])


# These list ties alone, and so lose isolated nodes.
LISTS = {
    "csv": _delimited(","),
    "csv-quoted": _delimited(",", quoting=csv.QUOTE_ALL, flipped=True),
    "csv-bare": _delimited(",", header=False),
    "semicolons": _delimited(";", title=True),
    "semicolons-bare": _delimited(";", header=False),
    "tsv": _delimited("\t", title=True, flipped=True),
    "tsv-bare": _delimited("\t", header=False),
    "spaces": _delimited(" ", header=False),
    "pandas": lambda graph: pd.DataFrame(nx.to_pandas_edgelist(graph)).to_csv(lineterminator="\n"),
}
DOCUMENTS = {
    "adjacency": _adjacency,
    "gml": _lines(nx.generate_gml),
    "graphml": _lines(nx.generate_graphml),
    "gexf": _lines(nx.generate_gexf),
    "pajek": _lines(nx.generate_pajek),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links"), ensure_ascii=False),
}
