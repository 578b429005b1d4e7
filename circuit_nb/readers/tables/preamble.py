"""What an edge list says about itself, in comments (SNAP, KONECT) or in a first line of counts."""

import re
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...network import Ties
from .. import limits
from ..options import Options
from .header import is_count_line
from .table import Table

MOST_TIES_FOR_COINCIDENCE = 1000
_SETTLE = "Pass header=True if it holds the counts, or header=False if it is a tie."


class Claims(NamedTuple):
    directed: bool | None = None
    two_mode: bool = False
    n_nodes: int | None = None  # only where the nodes are numbered without gaps
    n_ties: int | None = None
    is_adjacency_list: bool = False


def claims_of(comments: list[str]) -> Claims:
    text = "\n".join(line.lstrip("#% \t") for line in comments).lower()
    if konect := re.search(r"(?m)^(sym|asym|bip)(?:[ \t]+\w+)?$(?:\n(\d{1,18}) +(\d{1,18}) +\d+$)?", text):
        n_ties, n_nodes = (count and int(count) for count in konect.groups()[1:])
        return Claims(konect[1] == "asym", konect[1] == "bip", n_nodes, n_ties)  # type: ignore[arg-type]
    counts = re.search(r"nodes: *\d+,?\s+edges: *(\d{1,18})\b", text)
    # networkx stamps its adjacency lists with the time, and its edge lists with nothing.
    stamped = re.search(r"(?m)^gmt \w{3} \w{3} ", text) is not None
    return Claims(
        _stated_direction(text), n_ties=int(counts[1]) if counts else None, is_adjacency_list=stamped
    )


def _stated_direction(text: str) -> bool | None:
    if setting := re.search(r"(?m)^(un)?directed *[:=] *(true|yes|1|false|no|0)\b", text):
        return (setting[2] in ("true", "yes", "1")) != bool(setting[1])
    opening = re.search(r"(?m)^(?:an? |type: *)?(un)?directed\b", text)
    if opening:
        return not opening[1]
    word = r"(?<!not )(?<!not a )(?<!not an )(?<!-)\b(un|non-?)?directed\b"
    said = re.findall(rf"{word} (?:graph|network)", text) or re.findall(rf"{word}(?! (?:by|at|to))", text)
    kinds = set(map(bool, said))
    return not kinds.pop() if len(kinds) == 1 else None


def split_counts(table: Table, claims: Claims, options: Options) -> tuple[Table, Claims]:
    """Take off a first line `n m` that counts the nodes and the ties."""
    first = table.sample[0]
    if options.header is False or claims.n_ties is not None or not is_count_line(first):
        return table, claims
    body, counts = table.without(1), [int(cell) for cell in first.cells]
    n_nodes, n_ties = counts[0], counts[-1]
    where = f"{table.place_at(first.offset)} ({table.quote(first.offset)})"
    if len(counts) == 1:
        sizes_matrix = n_nodes == body.usual_width > 3 and n_nodes == body.n_rows
        if not options.header and not sizes_matrix and not _bounds_ids(n_nodes, body.integers((0, 1))):
            return table, claims
        options.notes.add(f"{where} was read as the number of nodes.")
        return body, claims._replace(n_nodes=n_nodes)
    if not options.header and not _holds_counts(n_nodes, n_ties, len(counts), body, where, options):
        return table, claims
    options.notes.add(f"{where} was read as the numbers of nodes and ties.")
    return body, claims._replace(n_nodes=n_nodes, n_ties=n_ties)


def _bounds_ids(n_nodes: int, ids: np.ndarray | None) -> bool:
    """Whether ids from 0 or from 1 run up to this number of nodes."""
    return ids is not None and ids.size > 0 and ids.min() >= 0 and ids.max() == n_nodes - (ids.min() == 0)


def _holds_counts(n_nodes: int, n_ties: int, width: int, body: Table, where: str, options: Options) -> bool:
    if not body.sample:
        return False
    n_rows = body.n_rows
    unlike_a_tie = all(len(row.cells) != width for row in body.sample)
    if n_rows != n_ties and not unlike_a_tie and not 10 <= n_nodes < n_ties - 1:
        return False
    ids = body.integers((0, 1))
    if n_rows == n_ties and (unlike_a_tie or ids is None):
        return unlike_a_tie or not any(cell.isdigit() for row in body.sample for cell in row.cells[:2])
    if ids is None:
        return False
    if n_rows != n_ties:
        if not _bounds_ids(n_nodes, ids) or (not unlike_a_tie and n_rows < n_nodes // 2):
            return False
        if n_rows in (2 * n_ties, n_ties / 2):  # one count is of arcs, the other of undirected ties
            return True
        raise InputError(
            f"{where} seems to announce {n_ties:,} ties, but {n_rows:,} follow, so the file may be "
            f"truncated. {_SETTLE}"
        )
    if ids.min() < 0 or ids.max() > n_nodes - (ids.min() == 0):
        return n_ties > max(n_nodes, 10) and len(np.unique(ids)) == n_nodes
    if n_ties <= min(n_nodes, MOST_TIES_FOR_COINCIDENCE):
        doubt = f"{where} may be a tie, or the numbers of nodes and ties."
        if (ids == n_nodes).any() and (ids == n_ties).any():
            raise InputError(f"{doubt} {_SETTLE}")
        options.notes.doubt(f"{doubt} {_SETTLE}")
    return True


def with_claimed_counts(ties: Ties, claims: Claims, body: Table, options: Options) -> Ties:
    """Check the number of ties, and add the nodes that a count implies and no tie mentions."""
    n_nodes, n_ties = claims.n_nodes, len(ties.sources)
    if claims.n_ties is not None and n_ties not in (claims.n_ties, 2 * claims.n_ties, claims.n_ties / 2):
        cause = "truncated" if n_ties < claims.n_ties else "joined with another"
        options.notes.doubt(
            f"The file announces {claims.n_ties:,} ties and has {n_ties:,}. It may be {cause}."
        )
        return ties
    if n_nodes is None or claims.two_mode or len(ties.labels) == n_nodes:
        return ties
    ids = np.asarray(ties.labels)
    first = 0 if ids.dtype.kind == "i" and 0 in ids else 1
    if ids.dtype.kind != "i" or ids.min(initial=first) < first or ids.max(initial=first) >= first + n_nodes:
        options.notes.doubt(f"The file announces {n_nodes:,} nodes, and its ties name {len(ids):,}.")
        return ties
    limits.check_nodes(n_nodes, len(body.text))
    options.notes.add(f"The nodes were taken to be numbered from {first} to {first + n_nodes - 1}.")
    return Ties(
        np.arange(first, first + n_nodes), ids[ties.sources] - first, ids[ties.targets] - first, ties.weights
    )
