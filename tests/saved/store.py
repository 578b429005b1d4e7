"""`python -m tests.saved.store` rewrites the example files of the newest format version."""

import datetime
from pathlib import Path

import networkx as nx

import circuit_nb as cn
from circuit_nb.errors import collecting_warnings
from circuit_nb.results.csv import to_csv
from circuit_nb.results.migration import VERSION

SAVED = Path(__file__).parent
LABELS = ["<b>é</b>", 7, (1, "a"), 2.5, 2**70, "7", frozenset({1, 2}), datetime.date(2020, 1, 2), b"x"]
NUMBERS = dict(zip(LABELS, range(1, 10), strict=True))
GROUPS = dict(zip(LABELS, ["a", 2, ("b", 1)] * 3, strict=True))


def plan(net):
    return cn.select(
        net, values=NUMBERS, costs=NUMBERS, budget=12, lam=NUMBERS, include=[(1, "a")], exclude=[7]
    )


# One line for each kind of result.
EXAMPLES = {
    "selection": plan,
    "estimate": lambda net: cn.simulate(net, LABELS[2:], runs=1),
    "estimate-with-dials": lambda net: cn.simulate(
        net, LABELS[:3], runs=50, model=cn.Diffusion(steps=4, recovery=0.5, threshold=NUMBERS, attendance=0.9)
    ),
    "blocking": lambda net: cn.block(
        net, [7, b"x"], values=NUMBERS, costs=NUMBERS, budget=9, exclude=[2.5], runs=100
    ),
    "selection-for-groups": lambda net: cn.select(net, groups=GROUPS, target=6, costs=NUMBERS, worlds=64),
    "estimate-by-group": lambda net: cn.simulate(net, LABELS[:2], runs=50, groups=GROUPS, blocked=[2.5]),
    "certificate": lambda net: cn.certify(net, plan(net).seeds, sets=1000),
    "comparison": lambda net: cn.compare(
        net, 3, methods=["circuit", "celf", LABELS[-3:], ["unknown"]], runs=100
    ),
    "sweep": lambda net: cn.sweep_lambda(net, 2, lams=[0.1, 0.5], baselines=["degree"], runs=100),
    "stress-test": lambda net: cn.stress_test(net, plan(net), runs=100),
    "bound": lambda net: cn.check_bound(net, k=2),
    "explanation": lambda net: cn.explain(net, plan(net), runs=100),
    "fit": lambda net: cn.fit(
        net,
        {node: datetime.date(2024, month, 1) for node, month in zip(LABELS[1:], (1, 2, 2, 4), strict=False)},
    ),
}


def every_result():
    net = cn.load(nx.wheel_graph(LABELS))
    with collecting_warnings():
        return {kind: make(net) for kind, make in EXAMPLES.items()}


def as_csv(result):
    return to_csv(result.to_frame().round(6))


if __name__ == "__main__":
    folder = SAVED / f"v{VERSION}"
    folder.mkdir(exist_ok=True)
    for kind, result in every_result().items():
        result.save(folder / f"{kind}.json")
        (folder / f"{kind}.csv").write_text(as_csv(result), "utf-8", newline="\n")
