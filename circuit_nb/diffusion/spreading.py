"""Running cascades: the one loop behind simulation, CELF, refinement and reverse sampling.

Where the workspace has a clock, a caller that takes nodes out of `active` also turns it back or resets it.
"""

import numpy as np

from ..runtime.jit import Signal, i64, inlined, leaf, stopped
from .clock import reset_clock, run_clock
from .firing import attends, fire
from .sampler import Sampler
from .workspace import Clock, Workspace, activate, entry_of, node_of


@leaf
def spread(
    sampler: Sampler, space: Workspace, active: np.ndarray, head: int, tail: int, signal: Signal
) -> int:
    """Without a clock: run the cascades that start at queue[head:tail]. Returns the new tail."""
    while head < tail and not stopped(signal):
        head, shots = fire(sampler, space, space.queue, head, tail)
        for shot in range(shots):
            tail = activate(active, space.queue, tail, space.shots[shot])
    return tail


@inlined
def _spread_from(
    sampler: Sampler,
    space: Workspace,
    clock: Clock | None,
    active: np.ndarray,
    seed: int,
    lanes: tuple[int, int],
    head: int,
    signal: Signal,
) -> int:
    if clock is not None:  # numba settles this while compiling, but only for an argument
        clock.seed[0] = seed
        return run_clock(sampler, space, clock, active, clock.seed, lanes, head, signal)
    tail = head
    for lane in range(lanes[0], lanes[1]):
        if sampler.backward or attends(sampler, space, entry_of(seed, lane)):
            tail = activate(active, space.queue, tail, entry_of(seed, lane))
    return spread(sampler, space, active, head, tail, signal)


@leaf
def spread_from(
    sampler: Sampler,
    space: Workspace,
    active: np.ndarray,
    seed: int,
    lanes: tuple[int, int],
    head: int,
    signal: Signal,
) -> int:
    """Add a seed in a range of lanes. What that activates is queued from `head` to the returned tail.

    Under a threshold and a deadline together, seeds cannot join one by one: use `spread_together`.
    """
    return _spread_from(sampler, space, space.clock, active, seed, lanes, head, signal)


@leaf
def spread_together(
    sampler: Sampler,
    space: Workspace,
    clock: Clock | None,
    active: np.ndarray,
    seeds: np.ndarray,
    lanes: tuple[int, int],
    signal: Signal,
) -> int:
    """Start all the seeds in worlds where nothing is active. Returns the queue's tail."""
    tail = i64(0)
    if clock is not None:
        return run_clock(sampler, space, clock, active, seeds, lanes, tail, signal)
    for seed in seeds:
        tail = spread_from(sampler, space, active, seed, lanes, tail, signal)
    return tail


@inlined
def clear_worlds(space: Workspace, active: np.ndarray, tail: int) -> None:
    """Make queue[:tail], which is all that is active, inactive again."""
    for entry in space.queue[:tail]:
        active[node_of(entry)] = 0
    reset_clock(space, space.clock, space.queue[:tail])
