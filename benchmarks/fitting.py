"""`fit`: its time and memory, how often its intervals hold the truth, and how often its test rejects.

python benchmarks/fitting.py [speed] [coverage] [--repeats 1000]
"""

import argparse
import sys
import tracemalloc
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from common import duration, header, load, row, timed
from scipy import optimize, sparse

import circuit_nb as cn

sys.path.append(str(Path(__file__).parents[1]))
from tests.core.adoption import draw, log_likelihood


def unit_weights(net):
    return (net.transmission > 0).astype(float)


def plain_fit(weights, when, periods):
    """The peak alone, by SciPy on the likelihood as it is defined."""

    def loss(numbers):
        return -log_likelihood(weights, when, dict(enumerate(numbers[2:])), *numbers[:2])

    bounds = [(1e-6, 1), (0, 1), *[(1e-6, 1)] * periods]
    return -optimize.minimize(loss, [0.02, 0.5, *[0.02] * periods], bounds=bounds, method="L-BFGS-B").fun


def speed():
    rng, rates = np.random.default_rng(0), [0.01] * 20
    header(
        "network",
        "arcs",
        "`fit`",
        "an arc",
        "memory",
        "strength (0.05)",
        "dilution (0.5)",
        "SciPy, peak only",
    )
    dblp = unit_weights(load("com-dblp"))
    cases = {"ca-hepph": unit_weights(load("ca-hepph"))}
    for share in 0.25, 0.5, 1:
        kept = np.transpose(dblp.nonzero())[rng.random(dblp.nnz) < share]
        name = "com-dblp" + f", {share:.0%} of the arcs" * (share < 1)
        cases[name] = sparse.csr_array((np.ones(len(kept)), kept.T), shape=dblp.shape)
    # No two adopters are then alike, which is the slowest case.
    cases["com-dblp, random weights"] = dblp * 1
    cases["com-dblp, random weights"].data = rng.uniform(0.2, 2, dblp.nnz)
    for name, weights in cases.items():
        net = cn.load(weights, directed=True, probabilities="weighted-cascade")
        when = draw(net, weights, rates, 0.05, 0.5, rng)
        seconds, fit = timed(partial(cn.fit, net, when), 1)
        tracemalloc.start()
        cn.fit(net, when)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        peer = ""
        if name == "ca-hepph":
            peer_seconds, value = timed(partial(plain_fit, weights, when.to_numpy(), len(rates)), 1)
            peer = f"{duration(peer_seconds)}, {fit.log_likelihood - value:.2g} lower"
        row(
            *(name, f"{net.n_arcs:,}", duration(seconds), f"{seconds / net.n_arcs * 1e6:.2f} µs"),
            *(f"{peak / 1e6:.0f} MB", f"{fit.strength:.4f}", f"{fit.dilution:.3f}", peer),
        )


def coverage(repeats):
    networks = {
        "korean-family-planning": load("korean-family-planning"),
        "scale-free, 1,000 nodes": cn.load(nx.barabasi_albert_graph(1000, 3, 0)),
        "medical-innovation": load("medical-innovation"),
    }
    villages, hubs, doctors = networks
    rising, thin = np.linspace(0.02, 0.08, 10), np.linspace(0.001, 0.004, 200)
    header(
        "network",
        "periods",
        "strength",
        "dilution",
        "strength held",
        "dilution held",
        "rates held",
        "rejected",
    )
    for name, rates, strength, dilution in [
        (villages, rising, 0.08, 0.3),
        (villages, rising, 0.05, 0),
        (hubs, rising, 0.15, 0.5),
        (hubs, rising, 0.3, 1),
        (doctors, rising, 0.2, 0.5),
        (hubs, np.full(40, 0.01), 0.04, 0.5),
        (hubs, thin, 0.008, 0.5),
        *((each, rising, 0, 0) for each in networks),
        (hubs, thin, 0, 0),
    ]:
        net, rng, outcomes = networks[name], np.random.default_rng(0), []
        weights = unit_weights(net)
        for _ in range(repeats):
            fit = cn.fit(net, draw(net, weights, rates, strength, dilution, rng), until=len(rates) - 1)
            ends = pd.concat([fit.to_frame(), fit.by_period])
            truth = [strength, dilution, *rates[fit.by_period.index]]
            held = ((ends["low"] <= truth) & (ends["high"] >= truth)).to_numpy()
            outcomes.append([held[0], held[1], held[2:].mean(), fit.p_value <= 0.05])
        shares = [f"{share:.1%}" for share in np.mean(outcomes, axis=0)]
        if not strength:
            dilution = shares[1] = ""
        row(name, len(rates), strength, dilution, *shares)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["speed", "coverage"])
    parser.add_argument("--repeats", type=int, default=1000)
    arguments = parser.parse_args()
    for part in arguments.parts:
        {"speed": speed, "coverage": partial(coverage, arguments.repeats)}[part]()
