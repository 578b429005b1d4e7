"""One cascade, step by step."""

import numpy as np
import pandas as pd

from .. import checks
from ..network import Network, require_network
from ..network.lookup import Seeds, labels_of, seed_indices
from ..runtime.jit import Signal, i64, leaf, stopped
from ..runtime.threads import run_jobs
from .draws import Stream, stream_key
from .sampler import Sampler, check_model
from .simulation import simulation_sampler
from .spreading import LANES, Workspace, activate, enter_worlds, entry_of, fire, new_workspace


@leaf
def _trace(
    sampler: Sampler,
    space: Workspace,
    key: np.uint64,
    seeds: np.ndarray,
    active: np.ndarray,
    parent: np.ndarray,
    step: np.ndarray,
    signal: Signal,
) -> int:
    """Breadth first, one node at a time. `parent` holds positions in the queue."""
    enter_worlds(space, key, 0, 1)
    head = tail = i64(0)
    for seed in seeds:
        tail = activate(active, space.queue, tail, entry_of(seed, 0))
    while head < tail and not stopped(signal):
        for shot in range(fire(sampler, space, head, head + 1)[1]):
            parent[tail], step[tail] = head, step[head] + 1
            tail = activate(active, space.queue, tail, space.shots[shot])
        head += 1
    return tail


def sample_cascade(net: Network, seeds: Seeds, *, model: str = "ic", rng: checks.Rng = 0) -> pd.DataFrame:
    """One random cascade: a row for each node reached, with its `step` and whom it was `activated_by`.

    Seeds stand at step 0, activated by None. It is the first run of `simulate` with the same `rng`.
    """
    indices = seed_indices(require_network(net), seeds)
    key = stream_key(checks.random_seed(rng), Stream.SIMULATION)
    sampler = simulation_sampler(net, check_model(model))
    space, active = new_workspace(sampler), np.zeros(net.n_nodes, np.uint64)
    parent, step = np.zeros((2, net.n_nodes + 1), np.int64)
    [count] = run_jobs([lambda signal: _trace(sampler, space, key, indices, active, parent, step, signal)])
    reached = (space.queue[:count] // LANES).astype(np.int64)
    parents = [None] * len(indices) + labels_of(net, reached[parent[len(indices) : count]])
    return pd.DataFrame(
        {
            "step": step[:count],
            "node": net._labels[reached],
            "activated_by": pd.Series(parents, dtype=object),
        }
    )
