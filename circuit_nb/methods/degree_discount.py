"""`degree-discount`: DegreeDiscountIC (Chen, Wang and Yang 2009)."""

from functools import partial

import numpy as np

from .. import checks
from ..choice.greedy import Picks
from ..network import Arcs
from ..runtime import heap
from ..runtime.jit import Signal, i64, kernel, stopped
from ..runtime.threads import run_jobs
from .contract import ORDERING, Method, Request


@kernel
def _pick(
    outgoing: Arcs,
    score: np.ndarray,
    open_to_choice: np.ndarray,
    p: float,
    included: int,
    seeds: np.ndarray,
    gains: np.ndarray,
    signal: Signal,
) -> None:
    """A node has a heap entry for each score that it has had; only the one with its current score counts."""
    start, neighbour, _ = outgoing
    keys, nodes = np.empty(len(score) + len(neighbour)), np.empty(len(score) + len(neighbour), np.uint32)
    seeds_pointing, size = np.zeros(len(score)), i64(0)
    for node in range(len(score)):
        if open_to_choice[node]:
            keys[size], nodes[size] = score[node], node
            size += 1
    heap.heapify(keys, nodes, size)
    for position in range(len(seeds)):
        if stopped(signal):
            return
        if position >= included:
            while not (open_to_choice[nodes[0]] and keys[0] == score[nodes[0]]):
                size = heap.pop(keys, nodes, size)
            seeds[position] = nodes[0]
        seed = seeds[position]
        gains[position], open_to_choice[seed] = score[seed], False
        for node in neighbour[start[seed] : start[seed + 1]]:
            seeds_pointing[node] += 1
            d, t = float(start[node + 1] - start[node]), seeds_pointing[node]
            score[node] = d - 2 * t - (d - t) * t * p
            size = heap.insert(keys, nodes, size, score[node], node)


def pick(request: Request, *, p: float = 0.01) -> Picks:
    """The score is d − 2t − (d − t) t p, for out-degree d and t seeds that point at the node."""
    net, plan = request.net, request.plan
    seeds, gains, open_to_choice = np.zeros(plan.k, np.int64), np.zeros(plan.k), np.zeros(net.n_nodes, bool)
    seeds[: len(plan.include)] = plan.include
    open_to_choice[plan.candidates] = True
    score = net._outgoing.degree().astype(float)
    run_jobs([partial(_pick, net._outgoing, score, open_to_choice, p, len(plan.include), seeds, gains)])
    return Picks(seeds, gains, np.arange(net.n_nodes))


METHOD = Method(
    "degree-discount", "DegreeDiscountIC", pick, "discounted degree", ORDERING, {"p": checks.probability}
)
