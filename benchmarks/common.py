"""What the benchmarks share: networks, timing, peers and tables."""

import os
import time
import warnings

import numpy as np

import circuit_nb as cn

os.environ.setdefault("CIRCUIT_NB_PROGRESS", "0")
warnings.simplefilter("ignore", cn.CircuitWarning)

NETWORKS = ["wiki-vote", "ca-hepph", "nethept", "com-dblp"]
K = 50
# Greedy coverage of 4 to 16 million reverse-reachable sets, for K = 50 under the weighted cascade.
BEST_KNOWN = {
    "wiki-vote": 673.4,
    "wiki-vote reversed": 1792.4,
    "ca-hepph": 1547.7,
    "nethept": 1047.7,
    "com-dblp": 5191.1,
}


def load(name, **options):
    return cn.load(name.removesuffix(" reversed"), reverse=name.endswith(" reversed"), **options)


def timed(work, repeats=5):
    """The median seconds of `repeats` calls, and the last result."""
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - started)
    return float(np.median(seconds)), result


def in_products(net, work, repeats=15):
    """The median seconds of `work`, and its median cost in SciPy products T @ x, timed turn about."""
    matrix, vector = net.transmission.copy(), np.ones(net.n_nodes)
    work()
    pairs = [(timed(work, 1)[0], timed(lambda: matrix @ vector, 9)[0]) for _ in range(repeats)]
    return float(np.median([own for own, _ in pairs])), float(np.median([own / unit for own, unit in pairs]))


def spread(net, seeds, model="ic", runs=100_000):
    return cn.simulate(net, seeds, runs=runs, model=model, rng=1).mean


def peer_graph(net):
    import pynetim

    arcs = net.transmission.tocoo()
    pairs = list(zip(arcs.row.tolist(), arcs.col.tolist(), strict=True))
    return pynetim.IMGraph(pairs, weights=arcs.data.tolist(), directed=True, renumber=False)


def imm(net, graph, epsilon, repeats):
    """PyNetIM's IMM: its median seconds, and its seeds by label."""
    import pynetim

    seconds, seeds = timed(
        lambda: pynetim.IMMAlgorithm(graph, "IC", epsilon=epsilon, random_seed=0).run(K), repeats
    )
    return seconds, [net.nodes[index] for index in seeds]


def duration(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def header(*columns):
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
