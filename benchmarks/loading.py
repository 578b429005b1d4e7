"""Loading com-dblp beside networkx, and a file of ten times its ties, with integer and text ids."""

import io
import tempfile
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import networkx as nx
import numpy as np
from common import duration, header, row, timed
from scipy import sparse

import circuit_nb as cn

ROUNDS = 5
IDS = {"integer": ("{}\t{}\n", int), "text": ("author-{}\tauthor-{}\n", str)}
load = partial(cn.load, directed=False)


def write(path, ties, line, copies):
    """Copies of the network whose ids interleave, so that the larger file gains nothing from locality."""
    with path.open("w") as file:
        for copy in range(copies):
            file.writelines(map(line.format, *(ties * copies + copy).tolist()))
    return path


def peak_bytes(path):
    tracemalloc.start()
    load(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def seconds_of(read, path):
    return timed(partial(read, path), 1)[0]


def first_load(path):
    """Two lines of the file go first, so that imports and kernels add nothing to the smaller time."""
    with path.open() as file:
        load(io.StringIO(file.readline() + file.readline()))
    return seconds_of(load, path)


def in_new_process(path):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(first_load, path).result()


def turn_about(*clocks):
    """The median seconds of each; taking turns spreads the machine's noise over all of them."""
    return np.median([[clock() for clock in clocks] for _ in range(ROUNDS)], axis=0)


def growth(small, large):
    return f"{duration(small)} → {duration(large)} ({large / small:.1f}×)"


def measure(kind, ties, folder):
    line, node_type = IDS[kind]
    files = small, large = [write(folder / f"{copies}.txt", ties, line, copies) for copies in (1, 10)]
    peer = partial(nx.read_edgelist, nodetype=node_type)
    assert load(small).n_arcs == 2 * peer(small).number_of_edges()
    seconds, peer_seconds, large_seconds = turn_about(
        *(partial(seconds_of, *turn) for turn in [(load, small), (peer, small), (load, large)])
    )
    first = turn_about(*(partial(in_new_process, file) for file in files))
    memory, large_memory = map(peak_bytes, files)
    row(
        kind,
        f"{duration(peer_seconds)} ({peer_seconds / seconds:.0f}× slower)",
        f"{large.stat().st_size / small.stat().st_size:.1f}×",
        growth(*first),
        growth(seconds, large_seconds),
        f"{memory / 1e6:.0f} → {large_memory / 1e6:,.0f} MB ({large_memory / memory:.1f}×)",
    )


def main():
    dblp = cn.load("com-dblp")
    ties = np.array(dblp.nodes)[np.array(sparse.triu(dblp.transmission).nonzero())]
    del dblp
    header("ids", "networkx", "bytes", "`load` in a new process", "`load` again in one process", "memory")
    with tempfile.TemporaryDirectory() as folder:
        for kind in IDS:
            measure(kind, ties, Path(folder))


if __name__ == "__main__":
    main()
