"""Tables of node attributes, and joining them to the ties."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import InputError
from ..network import Ties
from . import labels as labelling
from . import names as naming
from .numerals import typed_column
from .options import Options, listed, shown
from .tables.dialect import MOST_TITLE_ROWS, leading_comments
from .tables.table import MOST_CELLS_IN_ROW, Row, Shape, Table

ID_NAMES = ("id", "node", "nodeid", "vertex", "name", "nodename", "label", "userid", "user")
_FOOTERS = ("", "total", "totals", "grandtotal", "sum", "mean", "average")


def _keys(labels: Iterable[Hashable]) -> list[Hashable]:
    return list(map(labelling.loose_key, labels.tolist() if hasattr(labels, "tolist") else labels))


def _id_column(
    names: Sequence[Hashable], columns: Sequence[Iterable[Hashable]], labels: Iterable[Hashable]
) -> int:
    """Of the first column and those named like an id, the one that names most nodes."""
    nodes = set(_keys(labels))
    named = [at for key in ID_NAMES for at, name in enumerate(names) if naming.key(name) == key]

    def matches(at: int) -> int:
        return len(nodes.intersection(_keys(v for v in columns[at] if isinstance(v, Hashable))))

    best = max([*named, 0], key=matches)
    if not matches(best):
        best = (
            max(range(len(names)), key=matches)
            if max(map(matches, range(len(names)))) == len(nodes)
            else best
        )
    return best


def read_node_table(table: Table, labels: Iterable[Hashable], options: Options) -> pd.DataFrame:
    """The attributes in a table of text, indexed by the ids as they are written."""
    rows, nodes = table.sample[:MOST_TITLE_ROWS], set(_keys(labels))
    # The header is the last row above the nodes that spans the table; those before it are titles.
    first_node = next(
        (at for at, row in enumerate(rows) if nodes.intersection(_keys(row.cells[:1]))), len(rows)
    )
    named = [
        at for at, row in enumerate(rows[: first_node + 1]) if set(map(naming.key, row.cells)) & set(ID_NAMES)
    ]
    spanning = [at for at, row in enumerate(rows[:first_node]) if len(row.cells) >= table.usual_width]
    number = (named or spanning or [0])[0]
    header, body = rows[number], table.without(number + 1)
    # Netzschleuder writes its header as a comment.
    commented = [table.split(line.lstrip("#% ")) for line in leading_comments(table)[-1:]]
    if commented and len(commented[0]) >= table.usual_width > 1 and not named and first_node == 0:
        header, body = Row(-1, commented[0], len(commented[0])), table
    elif not named and first_node == 0:
        raise InputError("Its first row is a node. Add a header that names the columns, such as id,cost.")
    if not body.sample or not header.cells:
        raise InputError("It has a header and no nodes.")
    most = MOST_CELLS_IN_ROW if table.is_sheet else len(header.cells)
    advice = f"Correct it, and put any value that holds {table.separator!r} in double quotes."
    body = replace(body, shape=Shape(most if table.separator == " " else 0, most, header.n_cells, advice))
    texts, codes = body.texts(range(len(header.cells)))
    columns = np.array(texts, object)[codes.T].tolist()
    at_id = _id_column(header.cells, columns, labels)
    if "" in columns[at_id]:
        raise InputError(f"{body.place(columns[at_id].index(''))} has no id. Complete or remove it.")
    kept = [at for at, name in enumerate(header.cells) if at != at_id and name and any(columns[at])]
    typed = {at: typed_column(columns[at], options, semicolons=table.separator == ";") for at in kept}
    frame = pd.DataFrame(typed, index=range(len(codes))).set_axis([header.cells[at] for at in kept], axis=1)
    ids, merged = labelling.from_texts(columns[at_id], options.notes)
    return frame.set_axis(pd.Index(ids if merged is None else columns[at_id], dtype=object))


def names_nodes(table: Table, labels: Iterable[Hashable]) -> bool:
    return not set(_keys(labels)).isdisjoint(_keys(cell for row in table.sample for cell in row.cells))


def indexed_by_node(frame: pd.DataFrame, labels: Iterable[Hashable]) -> pd.DataFrame:
    """The caller's table, indexed by its id column unless its index already holds the nodes."""
    names, columns = list(frame.columns), [frame.iloc[:, at].tolist() for at in range(frame.shape[1])]
    counts_rows = frame.index.name is None and frame.index.dtype.kind == "i"
    has_id = any(naming.key(name) in ID_NAMES[:4] for name in names)
    if not counts_rows or not names:
        at = _id_column([frame.index.name or "id", *names], [frame.index.tolist(), *columns], labels) - 1
    else:
        at = _id_column(names, columns, labels)
        nodes = set(_keys(labels))
        ids = _keys(value for value in columns[at] if isinstance(value, Hashable))
        is_id = len(set(ids)) == len(frame) and 2 * len(nodes.intersection(ids)) > min(len(nodes), len(frame))
        if not has_id and (len(names) == 1 or not is_id) and nodes.issuperset(frame.index):
            at = -1
    if at < 0:
        return frame
    if frame.iloc[:, at].isna().any() or not all(isinstance(value, Hashable) for value in columns[at]):
        raise InputError(f"Some rows have no id under {shown(names[at])}. Complete or remove them.")
    others = [other for other in range(len(names)) if other != at]
    return frame.iloc[:, others].set_axis(pd.Index(columns[at], dtype=object, tupleize_cols=False))


def join_nodes(ties: Ties, table: pd.DataFrame, options: Options) -> Ties:
    """Give the nodes the table's attributes. Its other rows become isolated nodes."""
    if table.columns.has_duplicates:
        raise InputError(
            f"Two columns are named {shown(table.columns[table.columns.duplicated()][0])}. Rename one."
        )
    labels = ties.labels.tolist() if hasattr(ties.labels, "tolist") else list(ties.labels)
    n_known, ids = len(labels), table.index.tolist()
    as_text = all(isinstance(label, str) for label in labels)
    rows: dict[int, int] = {}  # by node
    new: dict[Hashable, int] = {}
    for row, (node, at) in enumerate(zip(ids, labelling.positions(ids, labels), strict=True)):
        if at < 0:
            at = new.setdefault(str(node) if as_text else labelling.match_key(node), n_known + len(new))
        if rows.setdefault(at, row) != row:
            raise InputError(f"The node {shown(node)} has two rows. Keep one.")
    labels.extend(new)
    added, absent = labels[n_known:], [labels[at] for at in range(n_known) if at not in rows]
    if len(absent) == n_known:
        raise InputError(
            f"None of its ids ({listed(ids, 3)}) is a node of the network ({listed(labels[:n_known], 3)}). "
            "Put the ids in the first column, or in one named id."
        )
    options.notes.add(f"Node attributes: {listed(table.columns) or 'none'}.")
    # Rows without a node beside nodes without a row are the mark of a misspelt id.
    has_footer = bool(added) and naming.key(added[-1]) in _FOOTERS
    say = options.notes.doubt if (added and absent) or has_footer else options.notes.add
    if added:
        say(f"The table of nodes adds {len(added):,} without ties: {listed(added, 3)}.")
    if absent:
        say(f"The table of nodes has no row for {len(absent):,} of them: {listed(absent, 3)}.")
    attributes = table.iloc[list(rows.values())].set_axis(list(rows)).reindex(range(len(labels)))
    if ties.attributes is not None:
        own = ties.attributes.drop(columns=[name for name in table.columns if name in ties.attributes])
        attributes = pd.concat([own.reset_index(drop=True).reindex(range(len(labels))), attributes], axis=1)
    return replace(ties, labels=labels, attributes=attributes)
