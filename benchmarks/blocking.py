"""`block` beside its baselines, for the ten sources of blocking.json in CIRCUIT_NB_DATA."""

import json
import os
from pathlib import Path
from statistics import median

from common import K, duration, header, load, row

import circuit_nb as cn

RUNS = 100_000
METHODS = ["dominator", "circuit-refined", "circuit", "pagerank", "degree", "random"]

header("network", "method", "choosing", "speed-up", "before", "after", "of the best known prevention")
for name, known in json.loads((Path(os.environ["CIRCUIT_NB_DATA"]) / "blocking.json").read_text()).items():
    net, seconds = load(name), {}
    for method in METHODS:
        result = cn.block(net, known["sources"], K, method=method, runs=RUNS)
        again = [cn.block(net, known["sources"], K, method=method, runs=1).seconds for _ in range(4)]
        seconds[method] = median([result.seconds, *again])
        row(
            name,
            method,
            duration(seconds[method]),
            f"{seconds['dominator'] / seconds[method]:,.1f}×",
            f"{result.before:.1f}",
            f"{result.after:.1f}",
            f"{result.prevented / (known['before'] - known['after_best_known']):.1%}",
        )
