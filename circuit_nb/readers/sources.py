"""From whatever the caller passed to the reader for it."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import pandas as pd

from ..errors import InputError, did_you_mean
from ..network import Ties
from .catalogue import CATALOGUE
from .decoding import to_utf8
from .detection import detect_format, refuse_binary
from .download import catalogue_file, download, forget
from .files import File, binary_kind, read_path, read_stream, unpack
from .formats import arrays, xlsx
from .formats.gexf import read_gexf
from .formats.gml import read_gml
from .formats.graphml import read_graphml
from .formats.matrix_market import read_matrix_market
from .formats.node_link import read_node_link
from .formats.pajek import read_pajek
from .formats.table import read_text_table
from .node_table import indexed_by_node, join_nodes, read_node_table
from .objects import read_object
from .options import Found, Options, listed
from .tables.dialect import open_table

_DOCUMENTS: dict[str, tuple[str, Callable[[bytes, Options], Found]]] = {
    "mtx": ("Matrix Market", read_matrix_market),
    "pajek": ("Pajek", read_pajek),
    "gml": ("GML", read_gml),
    "graphml": ("GraphML", read_graphml),
    "gexf": ("GEXF", read_gexf),
    "json": ("node-link JSON", read_node_link),
}
_EXTENSION = re.compile(
    r"(?<=.)\.(txt|csv|tsv|edges|edgelist|xls[xm]|mtx|net|paj|gml|graphml|gexf|json|xml|adjlist|mat|np[yz]|parquet)$",
    re.I,
)


def catalogue_name(source: object) -> str | None:
    if not isinstance(source, str):
        return None
    name = source.strip().lower()
    return name if source in CATALOGUE or (name in CATALOGUE and not os.path.isfile(source)) else None


def read_source(source: Any, options: Options) -> tuple[Found, str]:
    """What the source holds, and a name for the network."""
    if name := catalogue_name(source):
        return _read_catalogue(name, options), name
    if isinstance(source, str) and re.fullmatch(r"[\w -]*", source) and not os.path.isfile(source):
        raise InputError(
            f"{source!r} is neither a file nor a network of the catalogue.{did_you_mean(source, CATALOGUE)} "
            f"The catalogue has: {listed(CATALOGUE)}."
        )
    file = _fetch(source)
    if file is None:
        found, name = read_object(source, options)
        return found, name or "network"
    with _blaming(file.name):
        file = unpack(file, options)
        return _read_file(file, options), _EXTENSION.sub("", file.name)


def _fetch(source: Any) -> File | None:
    if isinstance(source, str) and re.match(r"(?i)https?://", source):
        return download(source)
    if isinstance(source, str) and "\n" in source:
        raise InputError("A path has no line breaks. To load text itself, pass io.StringIO(text).")
    if isinstance(source, str | os.PathLike):
        return read_path(source)
    is_open_file = callable(getattr(source, "read", None)) and not hasattr(source, "is_directed")
    return read_stream(source) if is_open_file else None


@contextmanager
def _blaming(what: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"Cannot load {'the file' if what == 'network' else what}. {error}") from None


def _is_workbook(file: File) -> bool:
    return file.data.startswith(b"PK\x03\x04")  # the only zip that `unpack` leaves whole


def _text_and_format(file: File, options: Options) -> tuple[bytes, str]:
    refuse_binary(file.data)
    text = to_utf8(file, options)
    return text, detect_format(text, file.name, options.format)


def _read_file(file: File, options: Options) -> Found:
    if kind := binary_kind(file.data):
        options.refuse("sheet", "header", "separator", "encoding", source=f"a {kind} file")
        return read_object(arrays.read_array(file.data, options), replace(options, member=None))[0]
    if _is_workbook(file):
        options.refuse(
            "separator", "encoding", *["format"] * (options.format in _DOCUMENTS), source="a workbook"
        )
        return xlsx.read_xlsx(file.data, options)
    text, format = _text_and_format(file, options)
    options.refuse("sheet", *["format"] * (format == "xlsx"), source="a file that is no xlsx workbook")
    if format not in _DOCUMENTS:
        return read_text_table(text, file.name, options)
    title, read = _DOCUMENTS[format]
    options.refuse("header", "separator", *["columns"] * (format != "json"), source=title)
    options.refuse(*["layout"] * (not options.project), source=title)
    options.notes.add(f"Read as {title}.")
    return read(text, options)


def _read_catalogue(name: str, options: Options) -> Found:
    entry = CATALOGUE[name]
    of_files = (
        "format",
        "layout",
        "member",
        "sheet",
        "columns",
        "header",
        "separator",
        "decimal",
        "encoding",
    )
    options.refuse(*of_files, source="a network of the catalogue")
    options.notes.add(f"{entry.description}. Credit: {entry.credit}.")
    if entry.generator:
        import networkx as nx

        return read_object(getattr(nx, entry.generator)(), options)[0]
    file = catalogue_file(name, entry)
    try:
        found = _read_file(file, Options(weight=options.weight is not False))
        # Without a checksum, the counts are all that tells a whole file from a part of one.
        counts = len(found.ties.labels), int((found.ties.sources != found.ties.targets).sum())
        if not entry.is_pinned and counts != (entry.nodes, entry.arcs):
            raise InputError(
                f"It has {counts[0]:,} nodes and {counts[1]:,} arcs, not {entry.nodes:,} and {entry.arcs:,}."
            )
    except InputError as error:
        forget(entry)
        raise InputError(f"{file.name} is no good copy of {name!r}. {error} Fetch it again.") from None
    if not isinstance(options.weight, bool):
        options.refuse("weight", source=f"{name!r}, whose ties have no attributes")
    return replace(found, directed=entry.directed)


def add_nodes(ties: Ties, source: Any, options: Options) -> Ties:
    """Join the table of node attributes that the caller gave as `nodes`."""
    own = Options(encoding=options.encoding, decimal=options.decimal, notes=options.notes)
    if isinstance(source, pd.DataFrame):
        with _blaming("the table of nodes"):
            return join_nodes(ties, indexed_by_node(source, ties.labels), own)
    file = _fetch(source)
    if file is None:
        raise InputError(f"nodes must be a DataFrame, a path or an open file, not {type(source).__name__}.")
    with _blaming("the table of nodes" + f" in {file.name}" * (file.name != "network")):
        file = unpack(file, own)
        if binary_kind(file.data) == "Parquet":
            return join_nodes(ties, indexed_by_node(arrays.read_parquet(file.data), ties.labels), own)
        if _is_workbook(file):
            table = xlsx.node_sheet(file.data, ties.labels)
        else:
            text, format = _text_and_format(file, own)
            if format in _DOCUMENTS:
                raise InputError(f"It is {_DOCUMENTS[format][0]}, and must be CSV or xlsx.")
            table = open_table(text, own, single_column=True)
        return join_nodes(ties, read_node_table(table, ties.labels, own), own)
