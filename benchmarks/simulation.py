"""`simulate` beside CyNetDiff, on Circuit's 50 seeds."""

import array
from functools import partial
from statistics import geometric_mean

from common import NETWORKS, K, header, load, row, timed
from cynetdiff.models import IndependentCascadeModel

import circuit_nb as cn

RUNS, PEER_RUNS = 20_000, 2_000


def peer_spread(model):
    total = 0
    for _ in range(PEER_RUNS):
        model.reset_model()
        model.advance_until_completion()
        total += model.get_num_activated_nodes()
    return total / PEER_RUNS


header("network", "`simulate`, a run", "CyNetDiff, a run", "speed-up", "spread", "CyNetDiff's")
speedups = []
for name in NETWORKS:
    net = load(name)
    seeds, matrix = cn.select(net, K).seeds, net.transmission
    cn.simulate(net, seeds, runs=64)
    seconds, estimate = timed(partial(cn.simulate, net, seeds, runs=RUNS))
    peer = IndependentCascadeModel(
        array.array("I", matrix.indptr[:-1]),
        array.array("I", matrix.indices),
        activation_probs=array.array("f", matrix.data),
        rng=0,
    )
    peer.set_seeds([net.nodes.index(seed) for seed in seeds])
    peer_seconds, peer_mean = timed(partial(peer_spread, peer), 3)
    own, other = seconds / RUNS, peer_seconds / PEER_RUNS
    speedups.append(other / own)
    row(
        name,
        f"{own * 1e6:.1f} µs",
        f"{other * 1e6:.0f} µs",
        f"{other / own:.1f}×",
        f"{estimate.mean:.0f}",
        f"{peer_mean:.0f}",
    )
print(f"\nGeometric mean: {geometric_mean(speedups):.1f}×")
