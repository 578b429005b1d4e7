"""Loading text from memory, and networks as plain values to compare."""

import io
import warnings

import circuit_nb as cn
from circuit_nb.errors import collecting_warnings


def load(content, name="sample", **options):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return cn.load(stream, **options)


def load_quietly(content, name="sample", **options):
    with warnings.catch_warnings(action="ignore", category=cn.CircuitWarning):
        return load(content, name, **options)


def attempt(source, name="sample", **options):
    """The network, or None if it is refused, and all that was said about it."""
    with collecting_warnings() as messages:
        try:
            is_file = isinstance(source, str | bytes)
            return load(source, name, **options) if is_file else cn.load(source, **options), messages
        except cn.CircuitError as error:
            return None, [str(error)]


def arcs(net):
    """Each arc's weight, or its probability where those were given."""
    graph = net.to_networkx().to_directed()
    return {(u, v): next(iter(values.values())) for u, v, values in graph.edges(data=True)}


def both_ways(ties):
    return ties | {(v, u): weight for (u, v), weight in ties.items()}


def workbook(**sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
