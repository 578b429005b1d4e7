"""Cascades that are run once and kept, so that choosing among their sources needs no more simulation.

All that matters about a node in a world is which sources reach it: its *pattern*. A thousand nodes
that the same sources reach are one row of the record, with their worth added up.
"""

from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..diffusion.clock import turn_back
from ..diffusion.sampler import Sampler
from ..diffusion.spreading import clear_worlds, spread_from
from ..diffusion.workspace import (
    Workspace,
    bit_of,
    enter_worlds,
    lane_of,
    new_workspace,
    node_of,
)
from ..network.groups import Groups
from ..runtime.jit import DONE, STOP, Signal, i64, leaf, stopped
from ..runtime.progress import task
from ..runtime.threads import run_jobs, split, thread_count

# Columns of _Scratch.tree. A pattern is its PARENT and one more SOURCE; pattern g + 1 is group g's empty one.
_PARENT, _SOURCE, _SIZE, _GROUP, _CHILD, _CHILD_SOURCE = range(6)


class Record(NamedTuple):
    """What each source adds to some held seeds, summed over `runs` worlds."""

    reach: sparse.csr_array  # pattern × source: 1 where the source is in the pattern
    worth: np.ndarray  # of each pattern
    block: np.ndarray  # of each pattern: the first of the worlds that it was seen in
    group: np.ndarray  # of each pattern: nodes of different groups share none
    held_by_group: np.ndarray
    held_gains: np.ndarray  # each held seed's gain over the earlier ones
    runs: int
    work: int  # activations


class _Scratch(NamedTuple):
    active: np.ndarray
    pattern: np.ndarray  # node × lane
    touched: np.ndarray  # the entries whose pattern is not 0
    tree: np.ndarray
    worth: np.ndarray  # of each pattern in the tree


@leaf
def _find_patterns(
    sampler: Sampler,
    space: Workspace,
    scratch: _Scratch,
    key: np.uint64,
    runs: tuple[int, int],
    held: np.ndarray,
    sources: np.ndarray,
    worth: np.ndarray,
    group_of: np.ndarray,
    held_gains: np.ndarray,
    held_by_group: np.ndarray,
    signal: Signal,
) -> tuple[int, int]:
    """One block of worlds. Returns the number of patterns, or 0 if they do not fit, and the work.

    Invariant: two entries share a pattern exactly if the same sources so far reach both.
    """
    active, pattern, touched, tree, pattern_worth = scratch
    lanes, base = (i64(0), runs[1] - runs[0]), i64(0)
    enter_worlds(space, key, runs[0], lanes[1])
    for position, seed in enumerate(held):
        head, base = base, spread_from(sampler, space, active, seed, lanes, base, signal)
        total = 0.0
        for entry in space.queue[head:base]:
            total += worth[node_of(entry)]
            held_by_group[group_of[node_of(entry)]] += worth[node_of(entry)]
        held_gains[position] = total
    patterns, n_touched, work = len(held_by_group) + 1, 0, base
    for empty in range(1, patterns):
        tree[empty, _SIZE], tree[empty, _GROUP], tree[empty, _CHILD_SOURCE] = 0, empty - 1, -1
    for position, source in enumerate(sources):
        reached = space.queue[base : spread_from(sampler, space, active, source, lanes, base, signal)]
        if patterns + len(reached) > len(tree) or stopped(signal):
            return 0, 0
        work += max(len(reached), turn_back(space, space.clock))
        for entry in reached:
            node, lane = node_of(entry), lane_of(entry)
            active[node] ^= bit_of(entry)
            old = i64(pattern[node, lane])
            touched[np.uint64(n_touched)] = entry
            n_touched += old == 0
            old += (old == 0) * (group_of[node] + 1)
            if tree[old, _CHILD_SOURCE] != position:
                tree[old, _CHILD_SOURCE], tree[old, _CHILD] = position, patterns
                tree[patterns, _PARENT], tree[patterns, _SOURCE] = old, position
                tree[patterns, _SIZE], tree[patterns, _CHILD_SOURCE] = tree[old, _SIZE] + 1, -1
                tree[patterns, _GROUP] = tree[old, _GROUP]
                patterns += 1
            pattern[node, lane] = tree[old, _CHILD]
    pattern_worth[:patterns] = 0
    for entry in touched[:n_touched]:
        pattern_worth[pattern[node_of(entry), lane_of(entry)]] += worth[node_of(entry)]
        pattern[node_of(entry), lane_of(entry)] = 0
    clear_worlds(space, active, base)
    return patterns, work


@leaf
def _list_sources(tree: np.ndarray, patterns: np.ndarray, sources: np.ndarray) -> None:
    """Write out the patterns' sources, each pattern's in rising order."""
    end = 0
    for pattern in patterns:
        end += tree[pattern, _SIZE]
        for place in range(end - 1, end - 1 - tree[pattern, _SIZE], -1):
            sources[place], pattern = tree[pattern, _SOURCE], tree[pattern, _PARENT]


class _Block(NamedTuple):
    sizes: np.ndarray
    sources: np.ndarray
    worth: np.ndarray
    group: np.ndarray
    held_by_group: np.ndarray
    held_gains: np.ndarray
    work: int


def _new_scratch(n: int, lanes: int, room: int) -> _Scratch:
    return _Scratch(
        np.zeros(n, np.uint64),
        np.zeros((n, lanes), np.uint32),
        np.empty(n * lanes + 1, np.uint64),
        np.empty((room, 6), np.int32),
        np.empty(room),
    )


def record(
    sampler: Sampler,
    key: np.uint64,
    runs: range,
    held: np.ndarray,
    sources: np.ndarray,
    worth: np.ndarray,
    fewest_blocks: int,
    groups: Groups | None = None,
) -> Record:
    """Run the `held` seeds once in each world, and then each source beside them."""
    n, held, sources = len(sampler.nodes), np.array(held, np.int64), np.array(sources, np.int64)
    lanes = min(new_workspace(sampler).width, max(1, -(-len(runs) // fewest_blocks)))
    starts, (names, group_of) = runs[::lanes], groups or Groups.everyone(n)

    def job(part: range, signal: Signal) -> list[_Block]:
        space, scratch = new_workspace(sampler), _new_scratch(n, lanes, 2 * n * lanes + 1)
        blocks: list[_Block] = []
        while len(blocks) < len(part) and not signal[STOP]:
            first, gains = starts[part[len(blocks)]], np.zeros(len(held))
            by_group = np.zeros(len(names))
            span = first, min(first + lanes, runs.stop)
            patterns, work = _find_patterns(
                sampler, space, scratch, key, span, held, sources, worth, group_of, gains, by_group, signal
            )
            if not patterns:
                space, scratch = new_workspace(sampler), _new_scratch(n, lanes, 4 * len(scratch.tree))
                continue
            kept = np.flatnonzero(scratch.worth[:patterns])
            sizes = scratch.tree[kept, _SIZE]
            members = np.empty(sizes.sum(), np.int32)
            _list_sources(scratch.tree, kept, members)
            blocks.append(
                _Block(sizes, members, scratch.worth[kept], scratch.tree[kept, _GROUP], by_group, gains, work)
            )
            signal[DONE] += span[1] - first
        return blocks

    with task("Sampling worlds", len(runs)) as progress:
        parts = run_jobs([partial(job, part) for part in split(len(starts), thread_count())], progress)
    sizes, members, worths, group, by_group, gains, work = zip(*chain(*parts), strict=True)
    start, columns = np.concatenate([[0], *sizes]).cumsum(), np.concatenate(members)
    block = np.repeat(starts, [len(each) for each in sizes])
    reach = sparse.csr_array(
        (np.ones(len(columns)), columns, start.astype(np.int32)), shape=(len(start) - 1, len(sources))
    )
    return Record(
        reach,
        np.concatenate(worths),
        block,
        np.concatenate(group),
        np.sum(by_group, axis=0),
        np.sum(gains, axis=0),
        len(runs),
        sum(work),
    )
