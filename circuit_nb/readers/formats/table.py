"""A table, from text or a sheet: is it a list of ties or an adjacency matrix?"""

from ...errors import InputError
from ..options import Found, Options
from ..tables.dialect import leading_comments, open_table
from ..tables.header import guessed_header, named_header, without_titles
from ..tables.preamble import claims_of, split_counts
from ..tables.table import Table
from . import adjacency, edge_dicts
from .edge_list import read_edge_list

_SEPARATOR_NAMES = {" ": "spaces or tabs", "\t": "tabs", ",": "commas", ";": "semicolons"}


def read_text_table(text: bytes, options: Options) -> Found:
    if edge_dicts.has_dicts(text) and options.format != "adjacency":
        return edge_dicts.read_edge_dicts(text, options)
    table = open_table(text, options)
    options.notes.add(
        f"Values are separated by {_SEPARATOR_NAMES.get(table.separator, repr(table.separator))}."
    )
    return read_table(table, options)


def read_table(table: Table, options: Options) -> Found:
    claims = claims_of(leading_comments(table))
    is_list = options.format == "edgelist" or options.columns is not None or claims.n_ties is not None
    may_be_matrix = options.format == "adjacency" or not (is_list or claims.two_mode)
    if may_be_matrix and (found := adjacency.read_labelled(table, options)):
        return found
    headed = None if options.format == "adjacency" else named_header(table, options)
    if headed is None:
        table = without_titles(table, options)
        if may_be_matrix and (found := adjacency.read_partly_labelled(table, options)):
            return found
        if max(len(row.cells) for row in table.sample) < 2:
            raise InputError(
                f"{table.place(0)} ({table.quote(table.sample[0].offset)}) has one value, and a tie needs "
                "two. If another character divides them, name it, as in separator=':'."
            )
        headed = guessed_header(table, options)
        if headed.header is None:
            table, claims = split_counts(table, claims, options)
            headed = headed._replace(body=table)
    return read_edge_list(headed.header, headed.body, claims, options)
