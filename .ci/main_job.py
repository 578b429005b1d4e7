"""The main job through an installed wheel: load Wiki-Vote, move λ, run Circuit, and plot the spread."""

import sys
from pathlib import Path

import pandas as pd

import circuit_nb as cn
from circuit_nb.hosting.launch import FOLDER, START, lab_arguments

assert "site-packages" in cn.__file__
bench = cn.Workbench("wiki-vote", tab="compare")
bench.set(k=50, lam=0.2, methods=["circuit"])
[entry] = bench.compare.run().wait().entries
[line] = (trace for trace in bench.compare.figures["spread"].data if trace.name == "Circuit")
assert len(line.y) == 50 and 660 < line.y[-1] == entry.spread < 675
assert pd.read_csv(sys.argv[1])["seed"].tolist() == cn.select(bench.network, 50).seeds

lab_arguments([])
assert Path(FOLDER, START).is_file() and Path(FOLDER, "paper", "2-comparison.ipynb").is_file()
print(f"Circuit's 50 seeds reach {entry.spread:.1f} nodes of Wiki-Vote.")
