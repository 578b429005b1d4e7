"""Compiling the kernels before anyone waits for them: into Binder's image, and beside a server."""

import io
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager


def compile_kernels() -> None:
    """Make a small call of every kind, in the order in which a newcomer needs them."""
    from .. import plots
    from ..blocking import block
    from ..cascade import certify, sample_cascade, simulate
    from ..diffusion import Diffusion
    from ..experiments import check_bound, compare, explain
    from ..methods import select
    from ..model import CircuitModel
    from ..panels.state.rules import DEFAULTS
    from ..readers import load

    net = load("les-miserables")
    compare(net, 3, methods=DEFAULTS["methods"], runs=100)
    for table in ("1 2\n2 3\n", "source,target,weight\nAnn,Bo,1.5\nBo,Cy,2\n"):
        load(io.StringIO(table), directed=False)

    CircuitModel(net).influence_matrix()
    check_bound(net, 3)
    each = dict.fromkeys(net.nodes, 1.0)
    for model in ("ic", "lt"):
        seeds = select(net, 3, model=model).seeds
        plots.network(net, seeds, cascade=sample_cascade(net, seeds, model=model))
        explain(net, seeds, runs=100)
        compare(net, 3, model=model, runs=100)
        compare(net, 3, model=model, runs=100, values=each, costs=each, budget=3)
        certify(net, seeds, model=model)

    halves = {node: index % 2 for index, node in enumerate(net.nodes)}
    select(net, target=5, groups=halves, worlds=16)
    block(net, seeds, 2, runs=100)
    block(net, None, 2, runs=100)
    for how in (Diffusion(), Diffusion(steps=2), Diffusion(threshold=2)):
        compare(
            net, 3, model=how, runs=100, options={"celf": {"runs": 100}, "circuit-refined": {"worlds": 16}}
        )
        explain(net, seeds, model=how, runs=100)
        _ = simulate(net, seeds, model=how, runs=100, groups=halves).by_step


@contextmanager
def compiling_in_background() -> Iterator[subprocess.Popen[bytes]]:
    """Fill numba's cache from another process, for at most as long as this block lasts.

    It is silent: whatever it fails to compile is compiled on first use, where an error can be shown.
    """
    with subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # Jupyter outlives a first Ctrl-C, and so should this
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def _exit_with_parent() -> None:
    """The pipe closes however the parent ends, even if it is killed."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    compile_kernels()
