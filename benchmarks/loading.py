"""Loading com-dblp beside networkx, and a file of ten times its size, with integer and text ids."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from common import duration, header, row, timed
from scipy import sparse

import circuit_nb as cn

ROUNDS = 5
IDS = {"integer": ("{}\t{}\n", int), "text": ("author-{}\tauthor-{}\n", str)}


def write(path, ties, line, copies):
    """Copies of the network whose ids interleave, so that the larger file gains nothing from locality."""
    with path.open("w") as file:
        for copy in range(copies):
            file.writelines(map(line.format, *(ties * copies + copy).tolist()))
    return partial(cn.load, path, directed=False)


def peak_bytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def turn_about(*works):
    """The median seconds of each; taking turns spreads the machine's noise over all of them."""
    return np.median([[timed(work, 1)[0] for work in works] for _ in range(ROUNDS)], axis=0)


dblp = cn.load("com-dblp")
ties = np.array(dblp.nodes)[np.array(sparse.triu(dblp.transmission).nonzero())]
del dblp
header("ids", "`load`", "networkx", "speed-up", "memory", "×10: time", "×10: memory")
with tempfile.TemporaryDirectory() as folder:
    for kind, (line, node_type) in IDS.items():
        small, large = (write(Path(folder, f"{copies}.txt"), ties, line, copies) for copies in (1, 10))
        peer = partial(nx.read_edgelist, Path(folder, "1.txt"), nodetype=node_type)
        assert small().n_arcs == 2 * peer().number_of_edges()
        seconds, peer_seconds, large_seconds = turn_about(small, peer, large)
        memory, large_memory = peak_bytes(small), peak_bytes(large)
        row(
            kind,
            duration(seconds),
            duration(peer_seconds),
            f"{peer_seconds / seconds:.1f}×",
            f"{memory / 1e6:.0f} MB",
            f"{duration(large_seconds)} ({large_seconds / seconds:.1f}×)",
            f"{large_memory / 1e6:,.0f} MB ({large_memory / memory:.1f}×)",
        )
