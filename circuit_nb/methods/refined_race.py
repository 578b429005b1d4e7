"""A race among candidates: further worlds are drawn only for those that are too close to call."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse, special

from ..cascade.recorded import Record, record
from ..choice.cover import Cover, Standing
from ..choice.greedy import Plan, cost_divisor
from ..diffusion.draws import Stream, stream_key
from ..diffusion.sampler import Sampler
from ..network.groups import Groups
from ..runtime.memory import require_memory

FIRST_WORLDS = 128
FREE_WORK = 400_000  # activations: a few milliseconds, which are not worth saving
_CHEAP_WORK = 4_000_000
MOST_WORLDS = 65_536
_BLOCKS = 8  # in each round, to tell the noise from
_MOST_WORK = 100_000_000
_MOST_BYTES = 2**29
_BYTES_PER_ENTRY = 64  # of a record, with the copies that a search makes
_PILOT_FROM = 8 * FIRST_WORLDS
_LUCK_OF_THE_CHOSEN = 1.0  # standard errors: about what the best of a few equals is ahead by
_REGRET_THAT_MATTERS = 0.002  # as a share of the spread


@dataclass(frozen=True)
class Track:
    """The worlds in which candidates are tried."""

    sampler: Sampler
    seed: int
    worth: np.ndarray
    worlds: int | None  # a fixed number, in place of a race
    groups: Groups | None = None

    def record(
        self, stream: Stream, runs: range, held: np.ndarray, sources: np.ndarray, blocks: int = 2
    ) -> Record:
        key = stream_key(self.seed, stream)
        if self.worlds and len(runs) > _PILOT_FROM:
            pilot = record(
                self.sampler, key, runs[:FIRST_WORLDS], held, sources, self.worth, blocks, self.groups
            )
            needed = _BYTES_PER_ENTRY * pilot.reach.nnz * len(runs) / FIRST_WORLDS
            require_memory(needed, f"Refining in {len(runs):,} worlds", "Use fewer worlds.")
        return record(self.sampler, key, runs, held, sources, self.worth, blocks, self.groups)


class Outcome(NamedTuple):
    seeds: np.ndarray  # the plan's included nodes come first; the rest are in no order
    runners_up: np.ndarray  # best first
    their_margins: np.ndarray
    spread: float
    work: int


def in_columns(plan: Plan) -> tuple[np.ndarray, Plan]:
    """The plan's nodes, and the plan in terms of their positions."""
    nodes = np.union1d(plan.include, plan.candidates)
    costs = None if plan.costs is None else plan.costs[nodes]
    include, candidates = nodes.searchsorted(plan.include), nodes.searchsorted(plan.candidates)
    return nodes, Plan(min(plan.k, len(nodes)), include, candidates, costs, plan.budget)


def widened(reach: sparse.csr_array, columns: np.ndarray, width: int) -> sparse.csr_array:
    """The same rows, with the columns at the given places among `width`."""
    indices = columns.astype(np.int32)[reach.indices]
    return sparse.csr_array((reach.data, indices, reach.indptr), shape=(reach.shape[0], width))


def race(track: Track, plan: Plan, stream: Stream) -> Outcome:
    """Double the worlds until a wrong call would no longer matter.

    A seed that is clearly in joins the plan's included nodes, which cost one cascade a world together.
    That also cuts short its rivals' cascades. A rival that is clearly out is dropped.
    """
    nodes, plan = in_columns(plan)
    reach, worth, block = sparse.csr_array((0, len(nodes))), np.empty(0), np.empty(0, np.int64)
    runs, more, work, last_margin = 0, track.worlds or FIRST_WORLDS, 0, np.zeros(len(nodes))
    while True:
        held, sources = nodes[plan.include], nodes[plan.candidates]
        new = track.record(stream, range(runs, runs + more), held, sources, _BLOCKS)
        reach = sparse.vstack([reach, widened(new.reach, plan.candidates, len(nodes))], format="csr")
        worth, block = np.concatenate([worth, new.worth]), np.concatenate([block, new.block])
        runs, work = runs + more, work + new.work
        if work < FREE_WORK and 4 * runs <= MOST_WORLDS and not track.worlds:
            more = 3 * runs
            continue
        cover = Cover(reach, worth)
        seeds, standing = cover.choose(plan)
        last_margin[plan.candidates] = standing.margin[plan.candidates] / runs
        spread = new.held_gains.sum() / more + cover.worth_of(seeds) / runs
        exhausted = (
            2 * runs > MOST_WORLDS or 2 * work > _MOST_WORK or 2 * _BYTES_PER_ENTRY * reach.nnz > _MOST_BYTES
        )
        if track.worlds or exhausted or not (len(standing.seeds) and len(standing.rivals) and len(worth)):
            break
        entering, leaving, regret = _regrets(standing, plan, _variances(cover, standing, block, runs))
        # Where worlds are cheap, less is borne.
        bearable = _REGRET_THAT_MATTERS * spread * runs * min(1, work / _CHEAP_WORK)
        of_rivals, of_seeds = (_worst(regret, each, len(nodes)) for each in (entering, leaving))
        if min(of_rivals.sum(), of_seeds.sum()) <= bearable:
            break
        if plan.costs is None:  # under a budget, a seed may lose to several cheap rivals together
            racing = np.union1d(*(_too_close(each, bearable / 2) for each in (of_rivals, of_seeds)))
            include = np.concatenate([plan.include, np.setdiff1d(standing.seeds, racing)])
            plan = replace(plan, include=include, candidates=racing)
            is_held, is_racing = np.zeros((2, len(nodes)))
            is_held[include] = is_racing[racing] = 1
            undecided = (reach @ is_held == 0) & (reach @ is_racing > 0)
            reach, worth, block = reach[undecided], worth[undecided], block[undecided]
        more = runs
    others = np.setdiff1d(np.arange(len(nodes)), seeds)
    others = others[np.argsort(-last_margin[others], kind="stable")]
    return Outcome(nodes[seeds], nodes[others], last_margin[others], spread, work)


def _variances(cover: Cover, standing: Standing, block: np.ndarray, runs: int) -> np.ndarray:
    """Of each margin, from how it differs between blocks of worlds."""
    bounds = np.concatenate([[0], np.flatnonzero(np.diff(block)) + 1, [len(block)]])
    shares = np.diff([0, *block[bounds[1:-1]], runs]) / runs
    return ((cover.margins_by_block(standing, bounds) - np.outer(shares, standing.margin)) ** 2).sum(axis=0)


def _regrets(
    standing: Standing, plan: Plan, variance: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For the likeliest exchanges, what knowing their true change would add on average."""
    margin = standing.margin
    if plan.costs is not None:  # money is worth what the best rival would gain with it
        costs = cost_divisor(plan.costs)
        margin = margin - costs * (margin / costs)[standing.rivals].max()
    entering, leaving, change, shared = standing.exchanges(margin)
    # What the two share is no matter of luck between them.
    at_stake = np.maximum(standing.margin[leaving] - shared, 0)
    for_each_unit = variance / np.maximum(standing.margin, 1e-300)
    # Whose rare large cascades have not shown yet looks both poor and steady. So each is taken to be at
    # least as noisy as a typical seed with as much at stake.
    typical = np.median(for_each_unit[standing.seeds]) * at_stake
    both = np.maximum(variance[entering], typical) + np.maximum(for_each_unit[leaving] * at_stake, typical)
    noise = np.maximum(np.sqrt(both), 1e-300)
    # Seeds were chosen for their luck in these very worlds, and so look further ahead than they are.
    z = np.clip(np.minimum(np.abs(change), 10 * noise) / noise - _LUCK_OF_THE_CHOSEN, 0, None)
    return entering, leaving, noise * (np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi) - z * special.ndtr(-z))


def _worst(regret: np.ndarray, column: np.ndarray, width: int) -> np.ndarray:
    """A node can take part in one exchange only."""
    worst = np.zeros(width)
    np.maximum.at(worst, column, regret)
    return worst


def _too_close(regret: np.ndarray, bearable: float) -> np.ndarray:
    """All but the clearest cases, whose regrets together can be borne."""
    order = np.argsort(regret, kind="stable")
    return order[np.cumsum(regret[order]) > bearable]
