"""Seeds under a threshold above 1, where they work only together.

No gain can be had apart, so whole lists are run. Many candidates get a few worlds, and a few get many.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse, special

from ..cascade.joint import JointWorlds
from ..choice.greedy import Plan
from ..choice.search import Objective, Score, affordable, grown, within_reach
from ..diffusion.draws import Stream, stream_key
from ..network.groups import Groups
from ..runtime.progress import task
from .contract import Request
from .refined_scouting import circuit_leaders

_WORK = 16_000_000  # activations for a whole search, where the least sample allows: a few seconds
_FEWEST_WORLDS, _MOST_WORLDS = 16, 2048
_FEWEST_CANDIDATES = 16
_KEPT = 4  # one in this many goes on, to this many times the worlds
_HUBS = 300  # among whom pairs are sought
_PAIRS = 256
_STEPS_FORESEEN = 3
_SEEDS_IN_ALL_STARTS, _SEEDS_IN_CERTAIN_STARTS = 30, 240


class RunningJudge:
    def __init__(self, request: Request, groups: Groups, worlds: int | None) -> None:
        net, plan, diffusion = request.net, request.plan, request.diffusion
        self._worth, self._fixed_worlds = request.worth(), worlds
        key = stream_key(request.seed, Stream.REFINEMENT)
        self._worlds = JointWorlds(diffusion._sampler(net), key, self._worth, groups)
        self._known: dict[frozenset[int], np.ndarray] = {}
        # An arc's chance of succeeding in the end, by the sum of a geometric series.
        p = net._outgoing.probability
        self._arcs = net._outgoing.matrix(p / np.maximum(p + diffusion.recovery * (1 - p), 1e-300))
        self._needed, self._starting = (
            np.broadcast_to(np.asarray(dial, float), net.n_nodes)
            for dial in (diffusion.threshold, diffusion.attendance)
        )
        self._steps = _STEPS_FORESEEN if diffusion.steps is None else min(diffusion.steps, _STEPS_FORESEEN)
        self._groups, self.leaders = (
            groups,
            circuit_leaders(replace(request, plan=within_reach(plan))),
        )

        self.usual = plan.include.tolist()
        for node in self.leaders.tolist():
            if len(self.usual) < plan.k and node in affordable(
                replace(plan, candidates=np.array([node])), self.usual
            ):
                self.usual.append(node)
        size = max(1, len(self.usual))
        certain = all(np.isin(chances, (0, 1)).all() for chances in (p, self._starting))
        if certain:  # one world tells all, which leaves time for more starts
            self._fixed_worlds = 1
        self.starts = max(1, (_SEEDS_IN_CERTAIN_STARTS if certain else _SEEDS_IN_ALL_STARTS) // size)
        # Each start adds its seeds and tries to exchange them twice, and each of those steps has three heats.
        self._work_in_a_heat, self._runs_in_a_heat = _WORK / (self.starts * 3 * size * 3), math.inf
        self.tried = np.zeros(net.n_nodes, bool)
        self._spreads([np.array(self.usual)], _FEWEST_WORLDS)
        self._settle_on_worlds()

    def _spreads(self, lists: Sequence[np.ndarray], runs: int) -> np.ndarray:
        """Better lists reach more and so cost more: the heats shrink as they are found."""
        joint = self._worlds.spreads(lists, runs, shown=False)
        self.tried[np.concatenate(lists).astype(np.int64)] = True
        one_run = joint.work / (len(lists) * runs) + len(lists[0]) + 1
        self._runs_in_a_heat = min(self._runs_in_a_heat, self._work_in_a_heat / one_run)
        return joint.mean

    def _settle_on_worlds(self) -> None:
        self.runs = self._fixed_worlds or int(
            np.clip(self._runs_in_a_heat / 2, 4 * _FEWEST_WORLDS, _MOST_WORLDS)
        )
        self._known.clear()

    def reached(self, seeds: list[int]) -> np.ndarray:
        if (key := frozenset(seeds)) not in self._known:
            self._known[key] = self._spreads([np.array(seeds)], self.runs)[0]
        return self._known[key]

    def best_addition(self, seeds: list[int], allowed: np.ndarray, score: Score) -> int:
        nodes = self._promising(seeds, allowed, score)
        return int(nodes[self._heats([np.array([*seeds, node]) for node in nodes], nodes, score, 1)[0]])

    def _heats(self, lists: Sequence[np.ndarray], nodes: np.ndarray, score: Score, wanted: int) -> np.ndarray:
        """The positions of the best lists. Ties go to the earlier."""
        left = np.arange(len(lists))
        while len(left) > wanted:
            runs = self._fixed_worlds or int(
                np.clip(self._runs_in_a_heat / len(left), _FEWEST_WORLDS, self.runs)
            )
            ranks = score(nodes[left], self._spreads([lists[each] for each in left.tolist()], runs))
            kept = wanted if runs == self.runs else max(wanted, len(left) // _KEPT)
            left = np.sort(left[np.argsort(-ranks, kind="stable")[:kept]])
        return left

    def _promising(self, seeds: list[int], allowed: np.ndarray, score: Score) -> np.ndarray:
        """Circuit's leaders, and those who point at nodes that the seeds leave one neighbour short.

        That is only a guess, in which each node hears a Poisson number of its neighbours.
        """
        active, heard = np.zeros((2, len(self._worth)))
        for _ in range(self._steps + 1):
            reached = np.flatnonzero(heard)
            active[reached] = special.gammainc(self._needed[reached], heard[reached])
            active[seeds] = np.maximum(active[seeds], self._starting[seeds])
            heard = active @ self._arcs
        short = np.exp(special.xlogy(self._needed - 1, heard) - heard - special.gammaln(self._needed))
        open_worth = sparse.csr_array(
            ((1 - active) * self._worth, self._groups.of_node, np.arange(len(active) + 1)),
            shape=(len(active), len(self._groups.names)),
        )
        tipped = self._arcs @ (open_worth * short[:, None]).tocsr() * min(self._steps, 1) + open_worth
        gains = tipped[allowed].toarray() * (self._starting * (1 - active / 2))[allowed, None]
        count = max(_FEWEST_CANDIDATES, int(self._runs_in_a_heat / (2 * min(self.runs, _FEWEST_WORLDS))))
        now = self._groups.sizes(active * self._worth)
        guessed = allowed[np.argsort(-score(allowed, now + gains), kind="stable")[:count]]
        leaders = self.leaders[np.isin(self.leaders, allowed) & ~np.isin(self.leaders, guessed)]
        return np.concatenate([guessed, leaders[: count // 2]])

    def first_lists(self, plan: Plan, objective: Objective) -> list[list[int]]:
        """Circuit's usual seeds, and lists grown from the pairs that work best together."""
        given = plan.include.tolist()
        beginnings = [given]
        if plan.k - len(given) >= 2 and len(pairs := self._pairs(plan)):
            paired = [np.concatenate([plan.include, pair]) for pair in pairs]
            best = self._heats(paired, pairs[:, 0], lambda _, reached: objective(reached), self.starts)
            beginnings = [paired[each].tolist() for each in best] + beginnings * (self.starts > 1)
        lists = []
        with task("Growing lists", len(beginnings) + 1) as progress:
            for seeds in (*beginnings, self.usual):
                lists.append(grown(self, plan, objective, seeds))
                progress.advance()
        self._settle_on_worlds()
        return lists

    def _pairs(self, plan: Plan) -> np.ndarray:
        """Those with the most worth among their common neighbours, and no node in too many."""
        allowed = affordable(plan, plan.include.tolist())
        strength = (self._arcs @ self._worth * self._starting)[allowed]
        hubs = allowed[np.argsort(-strength, kind="stable")[:_HUBS]]
        arcs = self._arcs[hubs] * self._starting[hubs, None]
        common = ((arcs * self._worth) @ arcs.T).toarray()
        np.fill_diagonal(common, 0)
        if plan.costs is not None:
            spent = sum(plan.costs[plan.include].tolist())
            common[np.triu(spent + plan.costs[hubs, None] + plan.costs[hubs] > plan.budget)] = 0
        partners = min(math.isqrt(_PAIRS), len(hubs))
        among_best = common >= np.sort(common, axis=1)[:, [-partners]] if len(hubs) else common > 0
        first, second = np.nonzero(np.triu(among_best & (common > 0)))
        count = int(
            np.clip(self._runs_in_a_heat * self.starts / _FEWEST_WORLDS, _FEWEST_CANDIDATES, _PAIRS * 4)
        )
        best = np.argsort(-common[first, second], kind="stable")[:count]
        return np.column_stack([hubs[first[best]], hubs[second[best]]])
