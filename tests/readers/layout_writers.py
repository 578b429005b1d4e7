"""Random networks, written in each layout as a header and rows."""

import csv
import io
import itertools
from typing import NamedTuple

import pandas as pd

from .support import both_ways, workbook

FIRST = [
    *("Ida", "Max", "Uma", "Kai", "Zoe", "Ann", "Bo", "Cy", "Di", "Eli", "Fay", "Gus"),
    *("Hal", "Ivy", "Jo", "Kim", "Lea", "Mo", "Ned", "Oz", "Pia", "Quin", "Ray", "Sol"),
]
CLUBS = ["chess", "choir", "drama", "judo", "rowing", "debate", "film", "band", "art"]


class Written(NamedTuple):
    header: list | None
    rows: list
    nodes: set
    arcs: dict
    options: dict  # what the table cannot say for itself


def people(rng):
    size = rng.randint(5, len(FIRST))
    names = rng.sample(FIRST, size)
    return rng.choice(
        [
            names,
            [f"{name} {rng.choice(FIRST)}son" for name in names],
            list(range(1, size + 1)),
            rng.sample(range(100, 999), size),
        ]
    )


def network(rng, nodes, most=4):
    """Each node but a few has ties out, and the first two answer each other."""
    ties = {(u, v) for u in nodes for v in rng.sample(nodes, rng.randint(0, most)) if u != v}
    ties |= {(nodes[0], nodes[1]), (nodes[1], nodes[0]), (nodes[0], nodes[2]), (nodes[3], nodes[2])}
    return rng.sample(sorted(ties), len(ties))


def extras(rng, size):
    """Some columns that say nothing about who is tied to whom."""
    columns = {
        "record_id": list(range(5001, 5001 + size)),
        "timestamp": sorted(rng.sample(range(1_600_000_000, 1_700_000_000), size)),
        "day": [f"2024-03-{rng.randint(10, 28)}" for _ in range(size)],
        "remark": [rng.choice(["late", "by phone", "checked twice"]) for _ in range(size)],
        "age": [rng.randint(31, 60) for _ in range(size)],
    }
    return dict(rng.sample(sorted(columns.items()), rng.randint(0, 3)))


def shuffled(rng, columns):
    """The columns in their order, with the extra ones anywhere among them."""
    items = list(columns.items())
    for extra in extras(rng, len(items[0][1])).items():
        items.insert(rng.randint(0, len(items)), extra)
    return [name for name, _ in items], [
        list(row) for row in zip(*(cells for _, cells in items), strict=True)
    ]


def _tied(ties):
    return {node for tie in ties for node in tie}


def ties(rng):
    pairs = network(rng, people(rng))
    names = rng.choice([("source", "target"), ("giver", "taker"), ("send_col", "receive_col"), ("i", "j")])
    columns = dict(zip(names, zip(*pairs, strict=True), strict=True))
    weights = dict.fromkeys(pairs, 1)
    if rng.random() < 0.5:
        weights = {pair: rng.randint(1, 9) for pair in pairs}
        columns["weight"] = list(weights.values())
    if names[0] != "giver":
        columns = dict(rng.sample(list(columns.items()), len(columns)))
    return Written(*shuffled(rng, columns), _tied(pairs), weights, {})


def log(rng):
    pairs = network(rng, [node for node in people(rng) if " " not in str(node)] or list(range(1, 12)))
    start, step = rng.choice([(1_600_000_000, 20), (1000, 20), (5001, 1)])
    rows = [[start + step * at, *pair] for at, pair in enumerate(pairs)]
    return Written(None, rows, _tied(pairs), dict.fromkeys(pairs, 1), {})


def all_pairs(rng):
    nodes = people(rng)[:12]
    pairs = network(rng, nodes, 2)
    every = list(rng.choice([itertools.permutations(nodes, 2), itertools.product(nodes, nodes)]))
    no, yes = rng.choice([(0, 1), ("FALSE", "TRUE"), (False, True), ("no", "yes")])
    columns = dict(zip(("ego", "alter"), zip(*every, strict=True), strict=True))
    columns["advice"] = [yes if pair in pairs else no for pair in every]
    columns = dict(rng.sample(list(columns.items()), 3))
    return Written(*shuffled(rng, columns), set(nodes), dict.fromkeys(pairs, 1), {})


def _named(rng):
    nodes = people(rng)
    pairs = network(rng, nodes)
    return nodes, pairs, [[v for u, v in pairs if u == node] for node in nodes]


def several_in_a_cell(rng):
    nodes, pairs, named = _named(rng)
    mark = rng.choice([", ", "; ", ";", "|"])
    names = rng.choice([("From", "To"), ("Your name", "Whom do you ask?")])
    columns = {names[0]: nodes, names[1]: [mark.join(map(str, each)) or None for each in named]}
    return Written(*shuffled(rng, columns), set(nodes), dict.fromkeys(pairs, 1), {"reverse": False})


def nominations(rng):
    nodes, pairs, named = _named(rng)
    stem = rng.choice(["friend{}", "Nomination {}", "Q7_{}"])
    nobody = rng.choice([None, "NA", 0 if isinstance(nodes[0], int) else "-"])
    columns = {"pupil": nodes}
    for place in range(max(map(len, named))):
        columns[stem.format(place + 1)] = [each[place] if place < len(each) else nobody for each in named]
    columns = dict(rng.sample(list(columns.items()), len(columns)))
    return Written(*shuffled(rng, columns), set(nodes), dict.fromkeys(pairs, 1), {"reverse": False})


def ragged(rng):
    nodes, pairs, named = _named(rng)
    rows = [[node, *each] for node, each in zip(nodes, named, strict=True)]
    return Written(None, rows, set(nodes), dict.fromkeys(pairs, 1), {"reverse": False})


def matrix(rng):
    nodes = people(rng)
    pairs = network(rng, nodes)
    style = rng.choice(["weights", "flags", "logical", "crosses", "totals"])
    weights = {pair: rng.randint(1, 9) if style in ("weights", "totals") else 1 for pair in pairs}
    spelling = {"logical": {0: "FALSE", 1: "TRUE"}, "crosses": {0: None, 1: "x"}}.get(style, {})
    titles = rng.choice(
        [
            rng.sample(nodes, len(nodes)),
            [f"X{node}" if isinstance(node, int) else node.replace(" ", ".") for node in nodes],
            [f"V{at + 1}" for at in range(len(nodes))],
        ]
    )
    order = titles if set(titles) == set(nodes) else nodes
    rows = [[u, *(spelling.get(w := weights.get((u, v), 0), w) for v in order)] for u in nodes]
    if style == "totals":
        rows = [[*row, sum(row[1:])] for row in rows]
        rows.append(["Total", *map(sum, zip(*(row[1:] for row in rows), strict=True))])
        titles = [*titles, "Total"]
    return Written([rng.choice(["", "name"]), *titles], rows, set(nodes), weights, {})


def _belonging(rng):
    nodes, clubs = people(rng), rng.sample(CLUBS, rng.randint(3, len(CLUBS)))
    pairs = {(node, club) for node in nodes for club in rng.sample(clubs, rng.randint(1, 2))}
    pairs |= {(rng.choice(nodes), club) for club in clubs}
    return nodes, clubs, rng.sample(sorted(pairs), len(pairs))


def _shared(nodes, clubs, pairs):
    counts = {
        (u, v): sum((u, club) in pairs and (v, club) in pairs for club in clubs)
        for u, v in itertools.combinations(nodes, 2)
    }
    return both_ways({pair: count for pair, count in counts.items() if count})


def membership_matrix(rng):
    nodes, clubs, pairs = _belonging(rng)
    rows = [[node, *(int((node, club) in pairs) for club in clubs)] for node in nodes]
    if rng.random() < 0.5:
        return Written(["", *clubs], rows, set(nodes), _shared(nodes, clubs, pairs), {"project": True})
    return Written(["", *clubs], rows, {*nodes, *clubs}, both_ways(dict.fromkeys(pairs, 1)), {})


def membership_pairs(rng):
    nodes, clubs, pairs = _belonging(rng)
    columns = list(zip(("member", "club"), zip(*pairs, strict=True), strict=True))
    header, rows = shuffled(rng, dict(rng.sample(columns, 2)))
    return Written(header, rows, set(nodes), _shared(nodes, clubs, pairs), {"project": True})


WRITERS = [
    *(ties, log, all_pairs, several_in_a_cell, nominations, ragged),
    *(matrix, membership_matrix, membership_pairs),
]


def as_text(table, separator=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator="\n").writerows([table.header or [], *table.rows])
    return stream.getvalue()


def as_frame(table):
    rows = [[None if cell == "NA" else cell for cell in row] for row in table.rows]
    rows = [row + [None] * (max(map(len, rows)) - len(row)) for row in rows]
    return pd.DataFrame(rows, columns=table.header)


def as_sheet(table):
    return workbook(Sheet1=[table.header or [], *table.rows])
