"""Importance of 256 nodes on ca-hepph: blocks of right-hand sides beside one solve at a time."""

import numpy as np
from common import duration, header, load, row, timed

import circuit_nb as cn

net = load("ca-hepph")
model, nodes = cn.CircuitModel(net), cn.select(net, 256, method="degree").seeds
model.importance(nodes=nodes[:1]), model.influence(nodes[0])
blocks, together = timed(lambda: model.importance(nodes=nodes))
single, apart = timed(lambda: [model.influence(node).sum() for node in nodes], 3)
header("in blocks", "one at a time", "speed-up", "largest difference")
row(duration(blocks), duration(single), f"{single / blocks:.1f}×", f"{np.abs(together - apart).max():.0e}")
