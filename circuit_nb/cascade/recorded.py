"""Worlds in which a few nodes' cascades are run once and kept, so that a gain is only a count of bits."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..runtime.jit import DONE, Signal, count_bits, i64, leaf, stopped
from ..runtime.progress import Progress, checkpoint, task
from ..runtime.threads import run_jobs, split, thread_count
from .sampler import Sampler
from .spreading import LANES, Workspace, enter_worlds, new_workspace, node_of, spread_from

_BYTES_PER_RECORD = 12


class _Records(NamedTuple):
    """A row for each block of 64 worlds. Source i's records lie at start[block, i]:start[block, i + 1]."""

    start: np.ndarray
    node: np.ndarray
    lanes: np.ndarray  # a bit for each world in which the source reaches the node
    covered: np.ndarray  # block × node: the same bits for the seeds so far


@leaf
def _record(
    sampler: Sampler,
    space: Workspace,
    key: np.uint64,
    runs: tuple[int, int],
    blocks: tuple[int, int],
    sources: np.ndarray,
    records: _Records,
    signal: Signal,
) -> int:
    """Returns the number of activations, or -1 if a block's records do not fit."""
    work = 0
    for block in range(blocks[0], blocks[1]):
        first_run = runs[0] + block * LANES
        lanes, used = min(LANES, runs[1] - first_run), 0
        active, nodes, masks = records.covered[block], records.node[block], records.lanes[block]
        enter_worlds(space, key, first_run, lanes)
        for position, source in enumerate(sources):
            for lane in range(0, lanes, space.width):
                some = lane, min(lanes, lane + space.width)
                count = spread_from(sampler, space, active, source, some, i64(0), signal)
                if used + min(count, len(active)) >= len(nodes) or stopped(signal):
                    return -1
                work += count
                for entry in space.queue[:count]:
                    node = node_of(entry)
                    mask, active[node] = active[node], 0
                    nodes[np.uint64(used)], masks[np.uint64(used)] = node, mask
                    used += mask != 0
            records.start[block, position + 1] = used
        signal[DONE] += lanes
    return work


@leaf
def _count(
    records: _Records, positions: np.ndarray, worth: np.ndarray, keep: bool, totals: np.ndarray
) -> None:
    for block in range(len(records.start)):
        covered, nodes, masks = records.covered[block], records.node[block], records.lanes[block]
        for at, position in enumerate(positions):
            first, last = records.start[block, position], records.start[block, position + 1]
            count, value = 0, 0.0
            for record in range(first, last):
                new = count_bits(masks[record] & ~covered[nodes[record]])
                count += new
                if len(worth):
                    value += new * worth[nodes[record]]
            totals[at] += value if len(worth) else count
            if keep:
                for record in range(first, last):
                    covered[nodes[record]] |= masks[record]


class RecordedWorlds:
    """Answers as `Worlds` with the same key does, for the sorted nodes in `sources`, and can grow."""

    def __init__(
        self, sampler: Sampler, key: np.uint64, sources: np.ndarray, values: np.ndarray | None
    ) -> None:
        self._sampler, self._key, self._sources = sampler, key, sources
        self._worth = np.empty(0) if values is None else values
        self._records: list[_Records] = []
        self.runs = self.work = 0

    def grow_to(self, runs: int, most_bytes: int) -> bool:
        """Record more worlds; or none, and return false, if all of them might not fit in `most_bytes`."""
        blocks, room = -((self.runs - runs) // LANES), most_bytes // _BYTES_PER_RECORD // -(-runs // LANES)
        room = min(room, len(self._sources) * len(self._sampler.nodes) * LANES + 1)
        records = _Records(
            np.zeros((blocks, len(self._sources) + 1), np.uint32),
            np.empty((blocks, room), np.uint32),
            np.empty((blocks, room), np.uint64),
            np.zeros((blocks, len(self._sampler.nodes)), np.uint64),
        )

        def job(part: range, signal: Signal) -> int:
            space, span = new_workspace(self._sampler), (part.start, part.stop)
            return _record(
                self._sampler, space, self._key, (self.runs, runs), span, self._sources, records, signal
            )

        with task("Sampling worlds", runs - self.runs) as progress:
            work = run_jobs([partial(job, part) for part in split(blocks, thread_count())], progress)
        if min(work) < 0:
            return False
        self._records.append(records)
        self.runs, self.work = runs, self.work + sum(work)
        return True

    def gains(self, nodes: np.ndarray, progress: Progress | None = None) -> np.ndarray:
        return self._measure(nodes, keep=False)

    def add(self, seeds: np.ndarray) -> np.ndarray:
        return self._measure(seeds, keep=True)

    def clear(self) -> None:
        for records in self._records:
            records.covered[:] = 0

    def _measure(self, nodes: np.ndarray, keep: bool) -> np.ndarray:
        checkpoint()
        positions, totals = self._sources.searchsorted(nodes), np.zeros(len(nodes))
        for records in self._records:
            _count(records, positions, self._worth, keep, totals)
        return totals / self.runs
