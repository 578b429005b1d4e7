"""`load`: from any source to a Network."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..errors import InputError
from ..network import Network, Ties, build_network
from .catalogue import CATALOGUE
from .download import local_copy


def load(
    source: Any,
    *,
    directed: bool | None = None,
    reverse: bool = False,
    weight: bool | str = True,
    probabilities: str | float | None = None,
    rng: Any = 0,
) -> Network:
    """Load a network."""
    if isinstance(source, Network):
        return source
    name, stated, skip, attributes = "network", True, 0, None
    if isinstance(source, str) and source in CATALOGUE:
        name, entry = source, CATALOGUE[source]
        stated, skip = entry.directed, int(name == "nethept")
        if entry.generator:
            import networkx as nx

            source = getattr(nx, entry.generator)()
        elif (source := local_copy(entry)) is None:
            raise InputError(f"Put {entry.file} in the folder that CIRCUIT_NB_DATA names.")
    if isinstance(source, str | Path):
        source = pd.read_csv(source, sep=r"\s+", comment="#", header=None, skiprows=skip)
        source = source.rename(columns={2: "weight"})
    if sparse.issparse(source):
        coo = source.tocoo()
        ties, key = Ties(np.arange(coo.shape[0]), coo.row, coo.col, coo.data if weight else None), "weight"
    else:
        labels = None
        if not isinstance(source, pd.DataFrame):
            labels, stated = list(source), source.is_directed()
            attributes = pd.DataFrame([data for _, data in source.nodes(data=True)])
            rows = [{0: u, 1: v, **data} for u, v, data in source.edges(data=True)]
            source = pd.DataFrame(rows or {0: [], 1: []})
        ends = pd.concat([source.iloc[:, 0], source.iloc[:, 1]])
        index = pd.Index(ends.unique() if labels is None else labels, tupleize_cols=False)
        key = ("probability" if "probability" in source else "weight") if weight is True else str(weight)
        weights = source[key].to_numpy(float) if key in source else None
        ties = Ties(index, *index.get_indexer(ends).reshape(2, -1), weights, attributes)
    if probabilities is None:
        probabilities = "given" if key == "probability" else "weighted-cascade"
    directed = stated if directed is None else directed
    return build_network(
        ties, directed=directed, name=name, reverse=reverse, probabilities=probabilities, rng=rng
    )
