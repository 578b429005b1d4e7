"""`load`: from any source to a Network, under the rules that all formats share."""

from dataclasses import replace
from typing import Any

import numpy as np

from .. import checks
from ..errors import warn
from ..network import Network, Ties, build_network
from . import names as naming
from . import preview, projection
from .options import Column, Found, Options
from .sources import add_nodes, read_source

# Seconds since 1970 passed this in 1973, and a date written as 20240131 lies above the other.
_EARLIEST_TIMESTAMP, _DATES = 1e8, (19000101, 21001231)


def load(
    source: Any,
    *,
    directed: bool | None = None,
    reverse: bool | None = None,
    weight: bool | Column = True,
    probabilities: str | float | None = None,
    nodes: Any = None,
    format: str | None = None,
    layout: str | None = None,
    project: bool = False,
    member: str | None = None,
    sheet: Column | None = None,
    columns: tuple[Column, ...] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    rng: checks.Rng = 0,
) -> Network:
    """Load a network. A tie `u v` means that u influences v.

    What was read, guessed, merged and dropped is in the result's `report`. A doubtful guess also
    gives a CircuitWarning, and input that cannot be read as it stands gives a CircuitError.

    Parameters
    ----------
    source
        A name from `datasets()`, a path, a URL or an open file; a networkx or igraph graph; a SciPy
        or NumPy matrix; a DataFrame or a list of ties; or a Network.
    directed
        By default as the source says, and directed if it does not say.
    reverse
        Turn every arc around, as a list of who follows whom needs. Nominations warn until it is given.
    weight
        True finds the weights, False ignores them, and a column or attribute name chooses them.
    probabilities
        "weighted-cascade", "given", "trivalency", or one number for every arc. The default is
        "given" if the weights are named like a probability, and otherwise "weighted-cascade".
    nodes
        A table of node attributes: a DataFrame, or a CSV, xlsx or Parquet file.
    format
        "edgelist", "csv", "adjacency", "xlsx", "mtx", "pajek", "gml", "graphml", "gexf" or "json".
        This and the options below are found from the content unless they are given.
    layout
        How a table holds the network: "ties", "matrix", "nominations" or "memberships".
    project
        Tie the people who share a group, weighted by how many they share, and leave the groups out.
    member, sheet
        The file within an archive or the variable within a .mat or .npz file; a workbook's sheet.
    columns
        The source and target columns, by name or by position from 0. For nominations, the person's
        column and then all that hold those named.
    header
        Whether the first row is a header (names, or the counts `n m`) rather than a tie.
    separator, decimal, encoding
        The character between values, the decimal mark ("." or ","), and the text encoding.
    rng
        The seed from which trivalency is drawn.

    Examples
    --------
    >>> load([("Ann", "Bo"), ("Bo", "Cy")], directed=False)
    <Network 'network': 3 nodes, 4 arcs, undirected, weighted-cascade>
    >>> load([("Ann", "choir"), ("Bo", "choir"), ("Cy", "chess")], project=True)
    <Network 'network': 3 nodes, 2 arcs, undirected, weighted-cascade>
    """
    options = Options(
        directed,
        reverse,
        weight,
        probabilities,
        format,
        member,
        sheet,
        columns,
        header,
        separator,
        decimal,
        encoding,
        layout,
        project,
    )
    seed = checks.random_seed(rng)
    plain = Options(reverse=None if reverse else options.reverse, notes=options.notes)
    if isinstance(source, Network) and nodes is None and options == plain:
        return source
    found, name = read_source(source, options)
    if options.project:
        found = projection.project(found, options)
    if nodes is not None:
        found.ties = add_nodes(found.ties, nodes, options)
    model = _probability_model(found, options)
    is_directed = _direction(found, options)
    net = build_network(
        _mirrored(found) if is_directed else found.ties,
        directed=is_directed,
        name=name,
        reverse=bool(reverse),
        probabilities=model,
        notes=options.notes.lines,
        rng=seed,
    )
    preview.current().doubts = options.notes.doubts
    for doubt in options.notes.doubts:
        warn(doubt)
    return net


def _probability_model(found: Found, options: Options) -> str | float:
    values, name = found.ties.weights, found.weight_name
    if values is not None and name is not None:
        options.notes.add(f"The ties' values come from {name!r}.")
    if options.probabilities is not None:
        return options.probabilities
    if values is not None and name is not None and naming.is_probability(name):
        return "given"
    if values is not None and name is None and len(values):
        least, most = values.min(), values.max()
        if most <= 1 and ((values > 0) & (values < 1)).any():
            options.notes.doubt(
                "The unnamed weights all lie between 0 and 1, like probabilities, and were used as weights. "
                "Pass probabilities='given' to use them as they are, or probabilities='weighted-cascade' "
                "to confirm."
            )
        elif least >= _EARLIEST_TIMESTAMP or _DATES[0] <= least <= most <= _DATES[1]:
            options.notes.doubt(
                "The unnamed weights look like timestamps. Pass weight=False to ignore them, or "
                "probabilities='weighted-cascade' to confirm that they are weights."
            )
    return "weighted-cascade"


def _direction(found: Found, options: Options) -> bool:
    if options.directed is not None:
        if options.directed and found.directed is False and found.mutual is None:
            options.notes.add("The source is undirected; as asked, each tie is one arc as written.")
        return options.directed
    if found.directed is not None:
        return found.directed
    if _no_tie_is_returned(found.ties):
        options.notes.doubt(
            "The source does not say whether its ties are directed. They were taken to be, but none is "
            "returned, so directed=False may be meant. Pass directed=True to confirm."
        )
    else:
        options.notes.add("The source does not say whether its ties are directed. They were taken to be.")
    return True


def _no_tie_is_returned(ties: Ties) -> bool:
    kept = ties.sources != ties.targets
    if ties.weights is not None:
        kept &= ties.weights > 0
    sources, targets = ties.sources[kept], ties.targets[kept]
    upward = sources < targets
    if upward.all() or not upward.any():
        return len(upward) > 0
    # With the direction as the last bit of its key, a returned tie sorts right beside its twin.
    keys = np.minimum(sources, targets).astype(np.int64) << 32
    keys |= np.maximum(sources, targets).astype(np.int64) << 1
    keys |= upward
    keys.sort()
    return not ((keys[1:] ^ keys[:-1]) == 1).any()


def _mirrored(found: Found) -> Ties:
    """The ties of a directed network, with a second arc for each that runs both ways."""
    ties = found.ties
    if found.mutual is None:
        return ties
    back = found.mutual & (ties.sources != ties.targets)
    return replace(
        ties,
        sources=np.concatenate([ties.sources, ties.targets[back]]),
        targets=np.concatenate([ties.targets, ties.sources[back]]),
        weights=None if ties.weights is None else np.concatenate([ties.weights, ties.weights[back]]),
    )
