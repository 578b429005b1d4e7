"""From people and their groups to ties between the people who share a group."""

import numpy as np
from scipy import sparse

from ..errors import InputError
from ..network import Ties
from . import limits
from .options import Found, Options

_FIRST_SIDE = {"side": "left", "bipartite": 0}  # our own attribute, and networkx's


def project(found: Found, options: Options) -> Found:
    ties, is_person = found.ties, _people(found)
    kept = np.ones(len(ties.sources), bool) if ties.weights is None else ties.weights > 0
    sources, targets = ties.sources[kept], ties.targets[kept]
    if (is_person[sources] == is_person[targets]).any():
        raise InputError("project=True needs every tie to join a person and a group, and some here do not.")
    people = np.flatnonzero(is_person)
    members, groups = np.where(is_person[sources], [sources, targets], [targets, sources])
    shape = len(people), len(is_person)
    belongs = sparse.csr_array(
        (np.ones(len(members), bool), (np.searchsorted(people, members), groups)), shape
    )
    sizes = np.bincount(belongs.indices, minlength=1).astype(float)
    limits.check_projection(int(min((sizes * (sizes - 1)).sum(), len(people) * (len(people) - 1)) / 2))
    counts = belongs.astype(np.int32)
    shared = sparse.triu(counts @ counts.T, 1, "coo")
    labels = np.fromiter(ties.labels, object, len(is_person))[people].tolist()
    attributes = None
    if ties.attributes is not None:
        attributes = ties.attributes.iloc[people].drop(columns=list(_FIRST_SIDE), errors="ignore")
    options.notes.add(
        "People who share a group were tied"
        + ", with the number that they share as the weight" * bool(options.weight)
        + "."
    )
    weights = shared.data.astype(float) if options.weight else None
    projected = Ties(
        labels,
        shared.row,
        shared.col,
        weights,
        attributes if attributes is not None and attributes.size else None,
    )
    return Found(projected, directed=False, mutual=np.ones(shared.nnz, bool))


def _people(found: Found) -> np.ndarray:
    if found.people is not None:
        return found.people
    attributes = found.ties.attributes
    for name, first in _FIRST_SIDE.items():
        if attributes is not None and name in attributes and attributes[name].nunique() == 2:
            return (attributes[name] == first).to_numpy(bool)
    raise InputError(
        "project=True needs people and groups: a table of memberships, a two-mode file, or a graph whose "
        "people have the attribute bipartite 0 and whose groups have 1."
    )
