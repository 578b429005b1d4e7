"""A blocking to choose, in indices, and the greedy loop that every method shares."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..choice.greedy import cost_divisor
from ..diffusion import Diffusion
from ..diffusion.draws import Stream
from ..network import Network
from ..runtime.progress import still_working
from .worlds import Outbreak, Recorder, outbreak_of


@dataclass(frozen=True)
class Problem:
    net: Network
    sources: np.ndarray | None  # None for one node at random
    k: int
    allowed: np.ndarray  # by node: neither a source nor excluded
    worth: np.ndarray
    diffusion: Diffusion
    seed: int
    costs: np.ndarray | None = None
    budget: float = math.inf

    def outbreak(self, stream: Stream) -> Outbreak:
        return outbreak_of(self.net.n_nodes, self.sources, self.seed, stream)

    def recorder(self, stream: Stream) -> Recorder:
        return Recorder(self.diffusion._kept_sampler(self.net), self.outbreak(stream))

    def divisors(self) -> list[np.ndarray]:
        """Under a budget, choice by gain and by gain per cost can each be arbitrarily bad: try both."""
        ones = np.ones(self.net.n_nodes)
        return [ones] if self.costs is None else [ones, cost_divisor(self.costs)]

    def addable(self, blocked: list[int], among: np.ndarray) -> np.ndarray:
        """The nodes of `among` that can join `blocked` within k and the budget."""
        if len(blocked) >= self.k:
            return among[:0]
        free = self.allowed.copy()
        free[blocked] = False
        among = among[free[among]]
        if self.costs is None:
            return among
        return among[sum(self.costs[blocked].tolist()) + self.costs[among] <= self.budget]

    def extended(
        self, blocked: list[int], among: np.ndarray, choose: Callable[[np.ndarray, list[int]], int | None]
    ) -> list[int]:
        """Add what `choose` takes from the addable nodes, given those so far, until it takes none."""
        blocked = list(blocked)
        while len(among := self.addable(blocked, among)) and (node := choose(among, blocked)) is not None:
            blocked.append(node)
            still_working()
        return blocked

    def by_rank(self, scores: np.ndarray, blocked: list[int] | None = None) -> list[int]:
        """Add nodes from the highest score down, but for those that the budget cannot buy."""
        blocked = list(blocked or [])
        nodes = self.addable(blocked, np.arange(self.net.n_nodes))
        nodes = nodes[np.argsort(-scores[nodes], kind="stable")]
        if self.costs is None:
            return blocked + nodes[: self.k - len(blocked)].tolist()
        spent = sum(self.costs[blocked].tolist())
        for node, cost in zip(nodes.tolist(), self.costs[nodes].tolist(), strict=True):
            if len(blocked) < self.k and spent + cost <= self.budget:
                blocked.append(node)
                spent += cost
        return blocked
