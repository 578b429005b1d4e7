"""Loading com-dblp beside networkx, and a file of ten times its ties, with integer and text ids.

Then each layout, at two sizes.
"""

import io
import tempfile
import tracemalloc
import warnings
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


def survey(n_people, line):
    """Each person names five others at random."""
    named = np.random.default_rng(0).integers(1, n_people, (n_people, 5))
    return "".join(line(u, (u + row) % n_people) for u, row in enumerate(named))


def block(n_rows, n_columns, title):
    cells = (np.random.default_rng(0).random((n_rows, n_columns)) < 3 / n_columns).astype(int).tolist()
    rows = (f"p{at},{','.join(map(str, row))}\n" for at, row in enumerate(cells))
    return "".join(f",{title}{at}" for at in range(n_columns)) + "\n" + "".join(rows)


def names(people, mark):
    return mark.join(f"p{person}" for person in people)


def every_pair(n_people):
    pairs = ((u, v) for u in range(n_people) for v in range(n_people))
    return "ego,alter,advice\n" + "".join(f"{u},{v},{int((u + 3 * v) % 17 == 0)}\n" for u, v in pairs)


# Each makes a table of about `size` times its least size.
LAYOUTS = {
    "log": lambda size: (
        "day,who,whom\n"
        + survey(10_000 * size, lambda u, named: "".join(f"2024-01-01,p{u},p{v}\n" for v in named))
    ),
    "every pair": lambda size: every_pair(round(300 * size**0.5)),
    "several in a cell": lambda size: (
        "from,to\n" + survey(20_000 * size, lambda u, named: f"p{u},{names(named, ';')}\n")
    ),
    "nominations": lambda size: (
        "pupil,friend1,friend2,friend3,friend4,friend5\n"
        + survey(20_000 * size, lambda u, named: f"p{u},{names(named, ',')}\n")
    ),
    "ragged list": lambda size: survey(
        20_000 * size, lambda u, named: f"p{u} {names(named[: u % 6], ' ')}\n"
    ),
    "matrix": lambda size: block(*[round(700 * size**0.5)] * 2, "p"),
    "memberships": lambda size: block(5000 * size, 100, "club"),
}


def measure_layout(name, folder):
    files = small, large = [folder / f"{size}.csv" for size in (1, 10)]
    for file, size in zip(files, (1, 10), strict=True):
        file.write_text(LAYOUTS[name](size))
    seconds = turn_about(*(partial(seconds_of, load, file) for file in files))
    memory, large_memory = map(peak_bytes, files)
    row(
        name,
        f"{load(small).n_arcs:,} → {load(large).n_arcs:,}",
        f"{large.stat().st_size / small.stat().st_size:.1f}×",
        growth(*seconds),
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
        warnings.simplefilter("ignore", cn.CircuitWarning)
        header("layout, found by content", "arcs", "bytes", "`load`", "memory")
        for name in LAYOUTS:
            measure_layout(name, Path(folder))


if __name__ == "__main__":
    main()
