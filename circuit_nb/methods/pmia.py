"""`pmia`: prefix-excluding maximum influence arborescences (Chen, Wang and Wang 2010).

No tree is stored. After a pick, each tree that held the new seed is built twice: as it was, to take
back what it gave to the gains, and as it is now. Gains are whole numbers, so that is exact.
"""

from functools import partial

import numpy as np

from .. import checks
from ..choice.greedy import Picks
from ..errors import InputError
from ..network import Network
from ..runtime.progress import Progress, task
from ..runtime.threads import run_jobs, thread_count
from .contract import ORDERING, Method, Request
from .pmia_trees import SeedPaths, add_trees, grow, new_paths, new_tree

PAPER_THETAS = (1 / 10, 1 / 20, 1 / 40, 1 / 80, 1 / 160, 1 / 320, 1 / 1280)

_PILOT_TREES = 200
_SECONDS_PER_TREE_NODE = 1e-7


class _Forest:
    def __init__(self, net: Network, theta: float) -> None:
        n = net.n_nodes
        self.scale = 2.0 ** (62 - n.bit_length())
        self._incoming, self._outgoing = new_paths(net._incoming, theta), new_paths(net._outgoing, theta)
        self._is_seed = np.zeros(n, bool)
        self._seed_paths = SeedPaths(
            np.full(n, -1), np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n)
        )
        self._links = 0
        self._trees = [new_tree(n, net.n_arcs) for _ in range(thread_count())]
        self._gains = np.zeros((len(self._trees), n), np.int64)

    def gains(self) -> np.ndarray:
        return self._gains.sum(axis=0)

    def add_trees(self, roots: np.ndarray, sign: int = 1, progress: Progress | None = None) -> int:
        shared = self._incoming, self._is_seed, self._seed_paths
        threads = len(self._trees)
        jobs = [
            partial(
                add_trees, *shared, np.array(roots[part::threads], np.int64), sign * self.scale, tree, gains
            )
            for part, (tree, gains) in enumerate(zip(self._trees, self._gains, strict=True))
        ]
        return sum(run_jobs(jobs, progress))

    def add_seed(self, seed: int) -> None:
        tree = self._trees[0]
        [size] = run_jobs([lambda _: grow(self._outgoing, self._is_seed, seed, tree)])
        reached = tree.order[:size].copy()
        distance = tree.distance[reached]
        tree.distance[reached] = np.inf
        roots, distance = reached[~self._is_seed[reached]], distance[~self._is_seed[reached]]

        self.add_trees(roots, -1)
        self._is_seed[seed] = True
        self._record_paths(seed, roots, distance)
        self.add_trees(roots[1:])

    def _record_paths(self, seed: int, roots: np.ndarray, distance: np.ndarray) -> None:
        links = np.arange(self._links, self._links + len(roots))
        self._links += len(roots)
        newest, *lists = self._seed_paths
        if self._links > len(lists[0]):
            self._seed_paths = SeedPaths(newest, *(np.resize(array, 2 * self._links) for array in lists))
        paths = self._seed_paths
        paths.older[links], paths.seed[links], paths.distance[links] = newest[roots], seed, distance
        newest[roots] = links


def pick(request: Request, *, theta: float = 1 / 320) -> Picks:
    """Paths less probable than `theta` are ignored."""
    net, plan = request.net, request.plan
    forest, closed = _Forest(net, theta), np.ones(net.n_nodes, bool)
    closed[plan.candidates] = False
    with task("Building trees", net.n_nodes) as progress:
        forest.add_trees(np.arange(net.n_nodes), progress=progress)
    seeds, gains = np.zeros(plan.k, np.int64), np.zeros(plan.k)
    with task("Choosing seeds", plan.k) as progress:
        for position in range(plan.k):
            now = forest.gains()
            seed = int(
                plan.include[position] if position < len(plan.include) else np.where(closed, -1, now).argmax()
            )
            seeds[position], gains[position], closed[seed] = seed, now[seed] / forest.scale, True
            forest.add_seed(seed)
            progress.advance()
    return Picks(seeds, gains, np.arange(net.n_nodes))


def _checked_theta(name: str, theta: object) -> float:
    if not (checked := checks.probability(name, theta)) > 0:
        raise InputError("theta must be above 0: it is the probability below which a path is ignored.")
    return checked


def _forecast(request: Request, *, theta: float) -> float:
    n = request.net.n_nodes
    roots = np.random.default_rng(0).integers(n, size=_PILOT_TREES)
    mean_size = _Forest(request.net, theta).add_trees(roots) / len(roots)
    # A seed is in more trees than most nodes: take ten times as many, each rebuilt twice.
    trees = n + 2 * request.plan.k * min(n, 10 * mean_size)
    return trees * mean_size * _SECONDS_PER_TREE_NODE


METHOD = Method(
    "pmia", "PMIA", pick, "spread along trees", ORDERING, {"theta": _checked_theta}, forecast=_forecast
)
